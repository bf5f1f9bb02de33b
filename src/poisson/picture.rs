//! Values on a mesh, for ParaView and for SVG.

use crate::formats::vtu;
use crate::report::svg::{Axis, Frame, Svg, colour};

pub(crate) struct Picture {
    pub points: Vec<[f64; 2]>,
    pub triangles: Vec<[u32; 3]>,
    /// `u` is drawn, from here or else from the cells.
    pub point_data: Vec<Array>,
    /// `flux` and `indicator` are drawn.
    pub cell_data: Vec<Array>,
}

pub(crate) struct Array {
    pub name: &'static str,
    /// 1 or 2.
    pub components: usize,
    pub values: Vec<f64>,
}

const PANEL: f64 = 300.0;
const BAR: f64 = 100.0;
const SHADES: usize = 64;
/// Above this, a panel is drawn in square pixels, which keeps the file small.
pub(crate) const MOST_TRIANGLES: usize = 20_000;
const ARROWS: f64 = 18.0;

fn find<'a>(arrays: &'a [Array], name: &str) -> Option<&'a [f64]> {
    arrays.iter().find(|array| array.name == name).map(|array| &array.values[..])
}

fn borrowed(arrays: &[Array]) -> Vec<vtu::Array<'_>> {
    arrays
        .iter()
        .map(|array| vtu::Array { name: array.name, components: array.components, values: &array.values })
        .collect()
}

/// The centres of the cells of a square grid that lie in a triangle.
fn grid_points([a, b, c]: [[f64; 2]; 3], step: f64) -> impl Iterator<Item = [f64; 2]> {
    let range = move |i: usize| {
        (a[i].min(b[i]).min(c[i]) / step - 0.5).ceil() as i32
            ..=(a[i].max(b[i]).max(c[i]) / step - 0.5).floor() as i32
    };
    let inside = move |p: &[f64; 2]| {
        let turns = [(a, b), (b, c), (c, a)]
            .map(|(u, v)| (v[0] - u[0]) * (p[1] - u[1]) - (v[1] - u[1]) * (p[0] - u[0]));
        turns.iter().all(|&turn| turn >= -1e-9) || turns.iter().all(|&turn| turn <= 1e-9)
    };
    range(0)
        .flat_map(move |i| range(1).map(move |j| [i, j].map(|k| (f64::from(k) + 0.5) * step)))
        .filter(inside)
}

impl Picture {
    pub(super) fn vtu(&self) -> String {
        vtu::write(&self.points, &self.triangles, &borrowed(&self.point_data), &borrowed(&self.cell_data))
    }

    /// The solution, the flux and the indicators, side by side.
    pub(super) fn svg(&self) -> String {
        let at_centres = |nodes: &[f64]| {
            self.triangles.iter().map(|t| t.iter().map(|&n| nodes[n as usize]).sum::<f64>() / 3.0).collect()
        };
        let u = find(&self.point_data, "u")
            .map(at_centres)
            .or_else(|| find(&self.cell_data, "u").map(<[f64]>::to_vec));
        let flux = find(&self.cell_data, "flux").map(|values| values.as_chunks::<2>().0);
        let sizes = flux.map(|flux| flux.iter().map(|[x, y]| x.hypot(*y)).collect());
        let panels = [
            ("solution u", u),
            ("flux k∇u", sizes),
            ("error indicators", find(&self.cell_data, "indicator").map(<[f64]>::to_vec)),
        ];
        let mut svg = Svg::new(
            3.0 * (PANEL + BAR) + 10.0,
            PANEL + 50.0,
            "The solution, its flux and the error indicators",
        );
        for (index, (title, values)) in panels.into_iter().enumerate() {
            let Some(values): Option<Vec<f64>> = values else { continue };
            let frame =
                Frame { left: 12.0 + index as f64 * (PANEL + BAR), top: 36.0, width: PANEL, height: PANEL };
            let pixel = frame.fit(self.points.iter().copied());
            let shapes: Vec<_> = self
                .triangles
                .iter()
                .map(|triangle| triangle.map(|node| pixel(self.points[node as usize])))
                .collect();
            let axis = Axis::spanning("", values.iter().copied(), false, 0.0);
            fill(&mut svg, &shapes, values.iter().map(|&value| axis.fraction(value)));
            match (index, flux) {
                (1, Some(flux)) => arrows(&mut svg, &shapes, flux),
                (2, _) if shapes.len() <= MOST_TRIANGLES => svg.paths(
                    shapes,
                    true,
                    "fill=\"none\" stroke=\"white\" stroke-opacity=\"0.6\" stroke-width=\"0.25\"",
                ),
                _ => {}
            }
            svg.label([frame.at(0.5, 1.0)[0], 22.0], "middle", title, "font-size=\"14\"");
            svg.colour_bar(Frame { left: frame.left + PANEL + 10.0, width: 12.0, ..frame }, &axis);
        }
        svg.finish()
    }
}

pub(crate) fn fill(svg: &mut Svg, shapes: &[[[f64; 2]; 3]], fractions: impl Iterator<Item = f64>) {
    let mut shades: Vec<Vec<Vec<[f64; 2]>>> = vec![Vec::new(); SHADES];
    for (&shape, fraction) in shapes.iter().zip(fractions) {
        let shade = &mut shades[((fraction * SHADES as f64) as usize).min(SHADES - 1)];
        if shapes.len() <= MOST_TRIANGLES {
            shade.push(shape.to_vec());
        } else {
            shade.extend(grid_points(shape, 2.0).map(|[x, y]| {
                vec![[x - 1.0, y - 1.0], [x + 1.0, y - 1.0], [x + 1.0, y + 1.0], [x - 1.0, y + 1.0]]
            }));
        }
    }
    for (index, shade) in shades.into_iter().enumerate().filter(|entry| !entry.1.is_empty()) {
        let colour = colour((index as f64 + 0.5) / SHADES as f64);
        svg.paths(shade, true, &format!("fill=\"{colour}\" stroke=\"{colour}\" stroke-width=\"0.5\""));
    }
}

/// The direction of the flux, on a grid.
fn arrows(svg: &mut Svg, shapes: &[[[f64; 2]; 3]], flux: &[[f64; 2]]) {
    let lines = shapes.iter().zip(flux).flat_map(|(&shape, &[x, y])| {
        let [dx, dy] = [x, -y].map(|part| part / x.hypot(y));
        grid_points(shape, ARROWS).map(move |[x, y]| {
            [[-5.0, 0.0], [5.0, 0.0], [2.0, 2.0], [5.0, 0.0], [2.0, -2.0]]
                .map(|[along, across]| [x + along * dx - across * dy, y + along * dy + across * dx])
        })
    });
    svg.paths(lines, false, "fill=\"none\" stroke=\"white\" stroke-width=\"0.9\"");
}
