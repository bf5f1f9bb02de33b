//! The domain with its marks and level lines, one panel for each sheet.

use std::f64::consts::PI;

use super::Proof;
use super::check::basis::{legendre, shape_function};
use super::check::energy::{Potential, coefficients};
use super::check::surface::{Path, Role, Side, Surface};
use super::witness::Fixed;
use crate::arith::Ball;
use crate::geometry::curve::plane::middle;
use crate::report::svg::{Frame, PALETTE, Point, Svg};

const PANEL: f64 = 460.0;
const MARGIN: f64 = 34.0;
const COLUMNS: usize = 3;
/// The level lines cut the square of the same area into this many parts each way.
const LINES: f64 = 14.0;

/// A point of the plane, with the values of the two functions.
type Sample = (Point, [f64; 2]);

pub(super) fn draw(proof: &Proof, energy: f64, title: &str) -> String {
    let surface = &proof.surface;
    // Steps in this ratio make the cells curvilinear squares.
    let counts = [LINES / energy.sqrt(), LINES * energy.sqrt()].map(|count| count.round().clamp(2.0, 60.0));
    let views: Vec<_> = (0..surface.sheets.len()).map(|sheet| view(surface, sheet)).collect();
    let slope = |[low, high]: &[Point; 2]| (high[1] - low[1]) / (high[0] - low[0]);
    let height = PANEL * views.iter().map(slope).fold(0.15, f64::max).min(1.0);
    let (columns, rows) = (views.len().min(COLUMNS), views.len().div_ceil(COLUMNS));
    let (cell_width, cell_height) = (PANEL + 2.0 * MARGIN, height + 2.0 * MARGIN);
    let (width, bottom) = (columns as f64 * cell_width, rows as f64 * cell_height);
    let mut svg = Svg::new(width, bottom + 52.0, title);
    for (sheet, &view) in views.iter().enumerate() {
        let (left, top) =
            ((sheet % COLUMNS) as f64 * cell_width + MARGIN, (sheet / COLUMNS) as f64 * cell_height + MARGIN);
        let pixel = Frame { left, top, width: PANEL, height }.fit(view);
        let shown = |lines: Vec<[Point; 2]>| {
            lines.into_iter().filter_map(move |line| clip(line, view)).map(move |line| line.map(pixel))
        };
        let scale = (pixel(view[1])[0] - pixel(view[0])[0]) / (view[1][0] - view[0][0]);
        for (family, lines) in level_lines(proof, sheet, counts, scale).into_iter().enumerate() {
            svg.paths(shown(lines), false, &stroke(PALETTE[family], 0.8));
        }
        for side in surface.sides.iter().filter(|side| side.sheet == sheet) {
            let lines: Vec<_> = shown(chords(side, surface.bits())).collect();
            let (style, shift) = (side_style(side), if surface.sheets[sheet].touches { 1.5 } else { 0.0 });
            svg.paths(lines.into_iter().map(|line| leftwards(line, shift)), false, &style);
        }
        for (number, &mark) in
            surface.marks.iter().enumerate().filter(|(_, mark)| surface.vertices[**mark].sheet == sheet)
        {
            let (at, away) = mark_place(surface, mark, view);
            let [x, y] = pixel(at);
            let name = if surface.vertices[mark].at.is_some() { "" } else { " = ∞" };
            svg.circle([x, y], 4.0, "fill=\"black\" stroke=\"white\"");
            svg.label(
                [x + 17.0 * away[0], y - 15.0 * away[1] + 4.0],
                "middle",
                &format!("p{}{name}", number + 1),
                HALO,
            );
        }
        if !surface.sheets[sheet].name.is_empty() {
            svg.label([left, top - 18.0], "start", &surface.sheets[sheet].name, "font-weight=\"bold\"");
        }
    }
    legend(&mut svg, surface, [width / 2.0, bottom + 12.0], title);
    svg.finish()
}

/// Keeps a label readable over lines.
const HALO: &str = "stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\"";

fn stroke(colour: &str, width: f64) -> String {
    format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\"")
}

fn side_style(side: &Side) -> String {
    match side.role {
        Role::Free(0) => stroke(PALETTE[0], 3.0),
        Role::Free(2) => stroke(PALETTE[2], 3.0),
        Role::Free(_) => stroke("#444", 1.5),
        Role::Glued(_) => stroke(PALETTE[3], 1.5),
    }
}

fn legend(svg: &mut Svg, surface: &Surface, [centre, top]: Point, title: &str) {
    let mut keys = vec![("u = 0", stroke(PALETTE[0], 3.0)), ("u = 1", stroke(PALETTE[2], 3.0))];
    keys.extend([("potential", stroke(PALETTE[0], 0.8)), ("conjugate", stroke(PALETTE[1], 0.8))]);
    if surface.sides.iter().any(|side| matches!(side.role, Role::Glued(_))) {
        keys.push(("glued", stroke(PALETTE[3], 1.5)));
    }
    for (index, (name, style)) in keys.iter().enumerate() {
        let left = centre + 100.0 * (index as f64 - keys.len() as f64 / 2.0);
        svg.paths([[[left, top], [left + 22.0, top]]], false, style);
        svg.label([left + 28.0, top + 4.0], "start", name, "");
    }
    svg.label([centre, top + 26.0], "middle", title, "");
}

/// Moves a line of the page to its left, so that both banks of a slit show.
fn leftwards([a, b]: [Point; 2], pixels: f64) -> [Point; 2] {
    let factor = pixels / (b[0] - a[0]).hypot(b[1] - a[1]).max(1e-9);
    [a, b].map(|[x, y]| [x + (b[1] - a[1]) * factor, y - (b[0] - a[0]) * factor])
}

fn chords(side: &Side, bits: u32) -> Vec<[Point; 2]> {
    const STEPS: u32 = 200;
    match &side.path {
        Path::Finite(curve) => {
            let steps = if curve.is_straight() { 1 } else { STEPS };
            (0..steps).map(|i| [i, i + 1].map(|i| curve.point(f64::from(i) / f64::from(steps)))).collect()
        }
        Path::Ray(_) => {
            vec![side.span().map(|s| middle(&side.at(s.clamp(Fixed::near(-1e3), Fixed::near(1e3)), bits)))]
        }
    }
}

/// The lower left and upper right corner of what is shown of a sheet.
fn view(surface: &Surface, sheet: usize) -> [Point; 2] {
    let is_unbounded = surface.vertices.iter().any(|vertex| vertex.sheet == sheet && vertex.at.is_none());
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for side in surface.sides.iter().filter(|side| is_unbounded || side.sheet == sheet) {
        let points = match &side.path {
            Path::Ray(ray) => vec![middle(&ray.foot)],
            Path::Finite(_) => chords(side, surface.bits()).concat(),
        };
        for point in points {
            (low, high) = ([0, 1].map(|i| low[i].min(point[i])), [0, 1].map(|i| high[i].max(point[i])));
        }
    }
    let margin = (high[0] - low[0]).max(high[1] - low[1]).max(0.5) * if is_unbounded { 0.55 } else { 1e-3 };
    [low.map(|x| x - margin), high.map(|x| x + margin)]
}

fn clip([a, b]: [Point; 2], [low, high]: [Point; 2]) -> Option<[Point; 2]> {
    let (mut from, mut to) = (0.0f64, 1.0f64);
    for i in 0..2 {
        let ends = [low[i], high[i]].map(|bound| (bound - a[i]) / (b[i] - a[i]));
        (from, to) = (from.max(ends[0].min(ends[1])), to.min(ends[0].max(ends[1])));
    }
    (from < to).then(|| [from, to].map(|t| [0, 1].map(|i| a[i] + t * (b[i] - a[i]))))
}

/// Where a mark is drawn, and the direction of its label: out of the domain, if there is room.
fn mark_place(surface: &Surface, mark: usize, view: [Point; 2]) -> (Point, Point) {
    let vertex = &surface.vertices[mark];
    let leaving = &surface.sides[vertex.sides.map_or(mark, |sides| sides[1])];
    let first = chords(leaving, surface.bits())[0];
    let heading = (first[1][1] - first[0][1]).atan2(first[1][0] - first[0][0]);
    let opening = if vertex.at.is_some() { vertex.opening.mid() } else { PI };
    let is_crowded = surface.sheets[vertex.sheet].touches && opening < 1.5 * PI;
    let away = heading + opening / 2.0 + if is_crowded { 0.0 } else { PI };
    (clip(first, view).map_or(first[0], |line| line[0]), [away.cos(), away.sin()])
}

/// Short segments of the lines on which either function is a multiple of 1/count. `scale` is in pixels per unit.
fn level_lines(proof: &Proof, sheet: usize, counts: [f64; 2], scale: f64) -> [Vec<[Point; 2]>; 2] {
    let mut lines = [Vec::new(), Vec::new()];
    for (index, element) in
        proof.tiling.elements.iter().enumerate().filter(|(_, element)| element.sheet == sheet)
    {
        let size =
            [-1.0, 1.0].map(|x| element.shape.rim_at(Ball::point(x))).map(|[x, y]| x.mid().hypot(y.mid()));
        let pixels = size[0].max(size[1]) * scale;
        let steps =
            if element.shape.exponent < 0.0 { 40 } else { ((pixels / 5.0).ceil() as usize).clamp(1, 40) };
        let grid = samples(proof, index, steps);
        for (row, column) in (0..steps).flat_map(|row| (0..steps).map(move |column| (row, column))) {
            let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(i, j)| grid[row + i][column + j]);
            for (family, lines) in lines.iter_mut().enumerate() {
                // Only the conjugate of a ring has level lines at whole numbers inside the domain.
                let is_periodic = family == 1 && proof.surface.is_ring();
                for triangle in [[a, b, c], [a, c, d]] {
                    let values = triangle.map(|sample| sample.1[family] * counts[family]);
                    let [least, most] =
                        [f64::min, f64::max].map(|pick| pick(pick(values[0], values[1]), values[2]));
                    let levels = (least.ceil() as i32..=most.floor() as i32).map(f64::from);
                    let inside = levels.filter(|&level| is_periodic || 0.0 < level && level < counts[family]);
                    lines.extend(
                        inside.filter_map(|level| crossing(triangle.map(|sample| sample.0), values, level)),
                    );
                }
            }
        }
    }
    lines
}

fn crossing(points: [Point; 3], values: [f64; 3], level: f64) -> Option<[Point; 2]> {
    let mut ends = [(0, 1), (1, 2), (2, 0)]
        .into_iter()
        .filter(|&(i, j)| (values[i] < level) != (values[j] < level))
        .map(|(i, j)| {
            let t = (level - values[i]) / (values[j] - values[i]);
            [0, 1].map(|axis| points[i][axis] + t * (points[j][axis] - points[i][axis]))
        });
    Some([ends.next()?, ends.next()?]).filter(|line| line.as_flattened().iter().all(|x| x.is_finite()))
}

/// Both functions on a grid over one element.
fn samples(Proof { tiling, witness, .. }: &Proof, index: usize, steps: usize) -> Vec<Vec<Sample>> {
    let (element, p) = (&tiling.elements[index], witness.degree);
    let functions = [(&witness.primal, Potential::Primal), (&witness.conjugate, Potential::Conjugate)].map(
        |(function, potential)| {
            let apex = function.nodes[element.points[0]] + potential.jumps(element)[0];
            (apex, coefficients(tiling, index, function, potential, p))
        },
    );
    let basis = |x: f64| {
        let legendre = legendre(&x, p);
        (0..=p).map(|i| shape_function(&legendre, i)).collect::<Vec<_>>()
    };
    let (k, fractions) = (element.shape.exponent, || (0..=steps).map(|step| step as f64 / steps as f64));
    let across: Vec<_> = fractions()
        .map(|u| (element.shape.rim_at(Ball::point(2.0 * u - 1.0)), basis(2.0 * u - 1.0)))
        .collect();
    let row = |fraction: f64| {
        // Even steps in the distance suit a sharp corner, and even steps in v a blunt one.
        let v = fraction.powf(1.0 / k.abs().min(1.0));
        let (radial, distance) = (basis(2.0 * v - 1.0), fraction.powf(k.signum() * k.abs().max(1.0)));
        let rows = functions.each_ref().map(|(_, all)| -> Vec<f64> {
            all.chunks(p)
                .map(|row| row.iter().zip(&radial[1..]).map(|(c, phi)| c.mid() * phi).sum())
                .collect()
        });
        let sample = |(rim, basis): &([Ball; 2], Vec<f64>)| {
            let value =
                |f: usize| functions[f].0 + rows[f].iter().zip(basis).map(|(c, phi)| c * phi).sum::<f64>();
            ([0, 1].map(|i| element.centre[i] + distance * rim[i].mid()), [value(0), value(1)])
        };
        across.iter().map(sample).collect()
    };
    fractions().map(row).collect()
}
