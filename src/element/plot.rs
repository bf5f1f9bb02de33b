//! A picture of the element, beside its bounds.

use super::check::Fan;
use super::{Estimates, Interpolation};
use crate::report::svg::{Axis, Frame, PALETTE, Svg};

const STEPS: u32 = 96;

pub(super) fn plot(fan: &Fan, result: &Estimates) -> String {
    let mut svg = Svg::new(860.0, 380.0, "An element and the bounds of its interpolation errors");
    draw_element(&mut svg, fan);
    draw_bounds(&mut svg, &result.interpolation);
    svg.finish()
}

fn draw_element(svg: &mut Svg, fan: &Fan) {
    let side: Vec<[f64; 2]> = (0..=STEPS).map(|k| fan.direction(f64::from(k) / f64::from(STEPS))).collect();
    let outline = || side.iter().copied().chain([[0.0; 2]]);
    let pixel = Frame { left: 30.0, top: 34.0, width: 320.0, height: 310.0 }.fit(outline());
    svg.polygon(outline().map(pixel), "fill=\"#e3f0f8\" stroke=\"#0072b2\" stroke-width=\"1.5\"");
    let rays = side.iter().step_by(8).map(|&end| vec![[0.0; 2], end]);
    let rings = (1..6).map(|k| side.iter().map(|point| point.map(|x| x * f64::from(k) / 6.0)).collect());
    let lines = rays.chain(rings).map(|line: Vec<_>| line.into_iter().map(pixel));
    svg.paths(lines, false, "fill=\"none\" stroke=\"#0072b2\" stroke-opacity=\"0.25\"");
    let vertices = [[0.0; 2], side[0], side[STEPS as usize]].map(pixel);
    svg.polyline([vertices[1], vertices[2]], "stroke=\"#777\" stroke-dasharray=\"4 4\"");
    for ([x, y], name) in vertices.into_iter().zip(["apex", "2", "3"]) {
        svg.circle([x, y], 3.5, "fill=\"black\"");
        svg.label([x, if y < 190.0 { y - 10.0 } else { y + 18.0 }], "middle", name, "");
    }
}

/// A row for each norm of each estimate: a dot at the bound, and a ring at the true error.
fn draw_bounds(svg: &mut Svg, interpolation: &Interpolation) {
    let mut rows = Vec::new();
    for (kind, estimate) in &interpolation.estimates {
        let shown = estimate.norms().filter(|(norm, ..)| {
            !["l2", "h1"].contains(norm) || estimate.gradient.is_none() && estimate.value.is_none()
        });
        rows.extend(shown.map(|(norm, bound, error)| {
            (format!("{} {norm}", kind.key()), bound.hi(), error.map(|error| error.hi()))
        }));
    }
    let sizes = rows.iter().flat_map(|row| [Some(row.1), row.2]).flatten();
    let axis = Axis::spanning("filled: proved bound; open: true error", sizes, true, 0.08);
    let frame = Frame { left: 570.0, top: 24.0, width: 270.0, height: 300.0 };
    svg.abscissa(frame, &axis);
    for (index, (name, bound, error)) in rows.iter().enumerate() {
        let level = 1.0 - (index as f64 + 0.5) / rows.len() as f64;
        let at = |size: f64| frame.at(axis.fraction(size), level);
        svg.label([frame.left - 8.0, frame.at(0.0, level)[1] + 4.0], "end", name, "");
        if let Some(error) = *error {
            svg.polyline([at(error), at(*bound)], "stroke=\"#777\"");
            svg.circle(
                at(error),
                4.0,
                &format!("fill=\"white\" stroke=\"{}\" stroke-width=\"1.5\"", PALETTE[1]),
            );
        }
        svg.circle(at(*bound), 4.0, &format!("fill=\"{}\"", PALETTE[0]));
    }
}
