//! The figures: a triangle, a domain with its mesh, and constants over one measure.

use serde::Deserialize;
use serde_json::Value;

use super::constants::enclosed;
use super::domain::is_vertex;
use super::{Proposition, items, text};
use crate::appendix::drawing::{Drawing, Pen, fit};
use crate::expr::Expr;
use crate::geometry::curve::Curve;
use crate::geometry::mesh::{Recipe, Tiling};
use crate::report::svg::{Axis, Point};
use crate::{Domain, Number};

const SIZE: Point = [230.0, 125.0];
/// More would only blacken the page, and slow TeX down.
const MOST_TRIANGLES: u64 = 1200;
const MOST_ENTRIES: usize = 400;
const MOST_LABELS: usize = 16;
const STEPS: u32 = 40;

pub(super) fn triangle() -> Drawing {
    let (mut drawing, theta) = (Drawing::default(), 1.95f64);
    let polar = |r: f64, angle: f64| [r * angle.cos(), r * angle.sin()];
    drawing.line(Pen::Plain, [[0.0, 0.0], [110.0, 0.0], polar(52.0, theta), [0.0, 0.0]]);
    drawing.line(Pen::Faint, (0..=16).map(|k| polar(9.0, theta * f64::from(k) / 16.0)));
    let places = [
        [-5.0, -7.0],
        [117.0, -3.0],
        polar(60.0, theta + 0.05),
        [55.0, -8.0],
        [-21.0, 21.0],
        polar(17.0, 0.9),
    ];
    places
        .into_iter()
        .zip(["O", "A", "B", "h", "αh", "θ"])
        .for_each(|(at, name)| drawing.label(at, name, ""));
    drawing
}

/// The points along each side of a chain, if it is finite.
fn sides(entries: &Value) -> Option<Vec<Vec<Point>>> {
    let entries = Some(items(entries)).filter(|entries| entries.len() <= MOST_ENTRIES)?;
    let point = |value: &Value| <[Number; 2]>::deserialize(value).ok();
    let side = |index: usize| {
        let (from, shape) = (point(&entries[index])?, &entries[(index + 1) % entries.len()]);
        let to = point(&entries[(index + 2 - usize::from(is_vertex(shape))) % entries.len()])?;
        let curve = if let Some(through) = shape.get("arc") {
            Curve::arc(&from, &point(through)?, &to)
        } else if let Some(xy) = shape.get("curve") {
            let [x, y] = [0, 1].map(|k| Expr::parse(text(&xy[k]), &["t"]).ok());
            Curve::parametric(&from, &to, &[x?, y?], &point(&shape["t"])?)
        } else {
            return Some([from, to].map(|end| end.map(|x| x.interval().mid())).into());
        };
        curve.ok().map(|curve| (0..=STEPS).map(|k| curve.point(f64::from(k) / f64::from(STEPS))).collect())
    };
    (0..entries.len()).filter(|&index| is_vertex(&entries[index])).map(side).collect()
}

/// The direction away from the domain at the start of each side.
fn outwards(sides: &[Vec<Point>], is_hole: bool) -> Vec<Point> {
    let area: f64 =
        sides.iter().flat_map(|side| side.windows(2)).map(|p| p[0][0] * p[1][1] - p[0][1] * p[1][0]).sum();
    let heading = |from: Point, to: Point| (to[1] - from[1]).atan2(to[0] - from[0]);
    let at_start = |index: usize| {
        let (before, side) = (&sides[(index + sides.len() - 1) % sides.len()], &sides[index]);
        let (ahead, back) = (heading(side[0], side[1]), heading(side[0], before[before.len() - 2]));
        let to_the_left = ahead + (back - ahead).rem_euclid(std::f64::consts::TAU) / 2.0;
        let sign = if (area > 0.0) == is_hole { 1.0 } else { -1.0 };
        [sign * to_the_left.cos(), sign * to_the_left.sin()]
    };
    (0..sides.len()).map(at_start).collect()
}

/// An outline with its holes, regions and mesh. `is_bold` takes the number of a side.
pub(super) fn domain(
    outline: &Value,
    mesh: &[(Pen, [Point; 2])],
    is_bold: impl Fn(usize) -> bool,
) -> Option<Drawing> {
    let chains = outline.get("outline").into_iter().chain(items(&outline["holes"]));
    let loops: Vec<_> = chains.map(sides).collect::<Option<_>>()?;
    let points: Vec<Point> =
        loops.iter().flatten().flatten().chain(mesh.iter().flat_map(|edge| &edge.1)).copied().collect();
    let (place, mut drawing) = (fit(&points, SIZE), Drawing::default());
    mesh.iter().for_each(|(pen, ends)| drawing.line(*pen, ends.map(place)));
    for region in items(&outline["regions"]) {
        sides(&region["outline"])?
            .into_iter()
            .for_each(|side| drawing.line(Pen::Faint, side.into_iter().map(place)));
    }
    let (labelled, mut number) = (loops.iter().map(Vec::len).sum::<usize>() <= MOST_LABELS, 0);
    for (index, chain) in loops.iter().enumerate() {
        let chain: Vec<Vec<Point>> =
            chain.iter().map(|side| side.iter().copied().map(place).collect()).collect();
        for (side, [dx, dy]) in chain.iter().zip(outwards(&chain, index > 0)) {
            number += 1;
            drawing.line(if is_bold(number) { Pen::Bold } else { Pen::Plain }, side.clone());
            if labelled {
                drawing.dots.push(side[0]);
                drawing.label([side[0][0] + 10.0 * dx, side[0][1] + 9.0 * dy], "P", number);
            }
        }
    }
    Some(drawing)
}

impl Proposition<'_> {
    /// The edges of a small mesh of straight triangles, whose recipe is at this place of the witness.
    fn edges(&self, domain: &Value, pointer: &str) -> Option<Vec<(Pen, [Point; 2])>> {
        self.result.claims["triangles"].as_u64().filter(|&count| count <= MOST_TRIANGLES)?;
        let witness: Value = self.result.certificate.witness().ok()?;
        let mesh = Tiling::prove(
            &Domain::deserialize(domain).ok()?,
            &Recipe::deserialize(witness.pointer(pointer)?).ok()?,
        )
        .ok()?;
        let pen = |edge| if mesh.is_boundary(edge) { Pen::Plain } else { Pen::Faint };
        Some(
            (0..)
                .zip(mesh.edges())
                .map(|(edge, ends)| (pen(edge), ends.map(|node| mesh.position(node))))
                .collect(),
        )
    }

    pub(super) fn draw_domain(&mut self, stored: &Value, recipe: &str) {
        let edges = self.edges(stored, recipe).unwrap_or_default();
        let caption = if edges.is_empty() { "The domain of {}." } else { "The domain and the mesh of {}." };
        self.figure(caption, domain(&stored["outline"], &edges, |_| false));
    }
}

/// The upper ends of the constants, over `alpha`, `theta` or `h`.
pub(super) fn chart(key: &str, rows: &[Value]) -> Option<Drawing> {
    const FRAME: Point = [250.0, 150.0];
    let upper = |enclosure: &Value| text(&enclosure["hi"]).parse().unwrap_or(f64::NAN);
    let along = |row: &Value| if key == "theta" { upper(&row[key]).to_degrees() } else { upper(&row[key]) };
    let mut rows: Vec<&Value> =
        Some(rows).filter(|rows| (3..=MOST_ENTRIES).contains(&rows.len()))?.iter().collect();
    rows.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let axis = |values: Vec<f64>| {
        let spread =
            values.iter().copied().fold(0.0, f64::max) / values.iter().copied().fold(f64::INFINITY, f64::min);
        Axis::spanning("", values, spread > 200.0, 0.05)
    };
    let x = axis(rows.iter().map(|row| along(row)).collect());
    let y = axis(
        rows.iter().flat_map(|row| enclosed(&row["constants"])).map(|(_, value)| upper(value)).collect(),
    );
    let mut drawing = Drawing::default();
    drawing.line(Pen::Plain, [[0.0, FRAME[1]], [0.0, 0.0], [FRAME[0], 0.0]]);
    for (t, label) in x.ticks() {
        drawing.line(Pen::Plain, [[t * FRAME[0], 0.0], [t * FRAME[0], -3.0]]);
        drawing.label([t * FRAME[0], -10.0], label + if key == "theta" { "°" } else { "" }, "");
    }
    for (t, label) in y.ticks() {
        drawing.line(Pen::Plain, [[0.0, t * FRAME[1]], [-3.0, t * FRAME[1]]]);
        drawing.label([-7.0 - 2.2 * label.len() as f64, t * FRAME[1]], label, "");
    }
    drawing.label(
        [FRAME[0] / 2.0, -22.0],
        if key == "theta" {
            "θ"
        } else if key == "alpha" {
            "α"
        } else {
            "h"
        },
        "",
    );
    let mut curves = enclosed(&rows[rows.len() - 1]["constants"]);
    curves.sort_by(|a, b| upper(a.1).total_cmp(&upper(b.1)));
    let mut level = f64::NEG_INFINITY;
    for (constant, _) in curves {
        let at = |row: &&Value| {
            [
                x.fraction(along(row)) * FRAME[0],
                y.fraction(upper(&row["constants"][constant.name()])) * FRAME[1],
            ]
        };
        let points: Vec<Point> = rows.iter().map(at).collect();
        let last = points[points.len() - 1];
        level = last[1].max(level + 9.5);
        drawing.line(Pen::Faint, [[last[0] + 3.0, last[1]], [FRAME[0] + 6.0, level]]);
        drawing.label([FRAME[0] + 16.0, level], &constant.name()[..1], &constant.name()[1..]);
        drawing.dots.extend(points.iter().filter(|_| rows.len() <= 25));
        drawing.line(Pen::Plain, points);
    }
    Some(drawing)
}
