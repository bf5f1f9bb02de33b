//! Curves over one measure of the triangles, a map over two, or the triangle itself.

use super::report::simpler_name;
use super::{Row, Table};
use crate::Enclosure;
use crate::constants::Constant;
use crate::report::svg::{Axis, Chart, Curve, Frame, Svg, colour};

const NAMES: [&str; 3] = ["α", "θ (degrees)", "h"];
const TITLE: &str = "Proved interpolation constants";

fn measures(row: &Row) -> [f64; 3] {
    [row.alpha.hi(), row.theta.hi().to_degrees(), row.h.hi()]
}

fn label(measure: usize, value: f64) -> String {
    let value: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    [format!("α = {value}"), format!("θ = {value}°"), format!("h = {value}")][measure].clone()
}

/// Whether positive values, in order, are spread more evenly on a logarithmic scale.
fn is_logarithmic(values: &[f64]) -> bool {
    let last = values[values.len() - 1];
    last > 50.0 * values[0] && values[(values.len() - 1) / 2] < 0.15 * last
}

impl Table {
    /// An SVG picture: curves or a map if there are several rows, and else the triangle.
    pub fn plot(&self) -> String {
        let values = [0, 1, 2].map(|measure| {
            let mut values: Vec<f64> = self.rows.iter().map(|row| measures(row)[measure]).collect();
            values.sort_by(f64::total_cmp);
            values.dedup();
            values
        });
        let along = (0..3).rev().max_by_key(|&measure| values[measure].len()).unwrap_or(0);
        if values[along].len() <= 1 {
            self.portrait()
        } else if values[0].len() >= 3 && values[1].len() >= 3 {
            self.maps(&values)
        } else {
            let panels: Vec<Chart> =
                self.request.constants.iter().map(|&constant| self.chart(constant, along, &values)).collect();
            Chart::draw(TITLE, &panels)
        }
    }

    fn chart(&self, constant: Constant, along: usize, values: &[Vec<f64>; 3]) -> Chart {
        let others = || (0..3).filter(move |&measure| measure != along);
        let key = |row: &Row| {
            others().map(|measure| measures(row)[measure]).chain([measures(row)[along]]).collect::<Vec<_>>()
        };
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        rows.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let mut curves = Vec::new();
        for group in rows.chunk_by(|a, b| key(a)[..2] == key(b)[..2]) {
            let varying = others().filter(|&measure| values[measure].len() > 1);
            let suffix: String =
                varying.map(|measure| format!(", {}", label(measure, measures(group[0])[measure]))).collect();
            let curve = |name: String, dashed, value: &dyn Fn(&Row) -> &Enclosure| Curve {
                name: name + &suffix,
                points: group
                    .iter()
                    .map(|row| [measures(row)[along], value(row).lo(), value(row).hi()])
                    .collect(),
                dashed,
            };
            curves.push(curve(constant.to_string(), false, &|row| &row.constants[&constant]));
            if constant.simpler().is_some() {
                curves.push(curve(simpler_name(constant), true, &|row| &row.simpler[&constant]));
            }
        }
        let fixed = others()
            .filter(|&measure| values[measure].len() == 1)
            .map(|measure| format!(",  {}", label(measure, values[measure][0])));
        let heights = || curves.iter().flat_map(|curve| &curve.points).map(|point| point[2]);
        Chart {
            title: constant.inequality().plain() + &fixed.collect::<String>(),
            x_name: NAMES[along].into(),
            y_name: constant.to_string(),
            log_x: is_logarithmic(&values[along]),
            log_y: heights().fold(0.0, f64::max) > 100.0 * heights().fold(f64::MAX, f64::min),
            curves,
        }
    }

    /// For each constant, a coloured cell around each shape, at the least h.
    fn maps(&self, values: &[Vec<f64>; 3]) -> String {
        const PANEL: [f64; 2] = [540.0, 380.0];
        let count = self.request.constants.len();
        let mut svg = Svg::new(PANEL[0] * count.min(2) as f64, PANEL[1] * count.div_ceil(2) as f64, TITLE);
        let logarithmic = [is_logarithmic(&values[0]), false];
        let borders = [0, 1].map(|measure| borders(&values[measure], logarithmic[measure]));
        let [x, y] =
            [0, 1].map(|k| Axis::spanning(NAMES[k], borders[k].iter().copied(), logarithmic[k], 0.0));
        let rows = || self.rows.iter().filter(|row| measures(row)[2] == values[2][0]);
        for (index, constant) in self.request.constants.iter().enumerate() {
            let (left, top) = (PANEL[0] * (index % 2) as f64 + 76.0, PANEL[1] * (index / 2) as f64 + 36.0);
            let frame = Frame { left, top, width: PANEL[0] - 176.0, height: PANEL[1] - 88.0 };
            let heights = || rows().map(|row| row.constants[constant].hi());
            let steep = heights().fold(0.0, f64::max) > 20.0 * heights().fold(f64::MAX, f64::min);
            let scale = Axis::spanning(constant.name(), heights(), steep, 0.0);
            let pixel = svg.axes(frame, &x, &y);
            for (row, height) in rows().zip(heights()) {
                let cell = [0, 1].map(|k| values[k].partition_point(|&value| value < measures(row)[k]));
                let corner = |step: usize| pixel([0, 1].map(|k| borders[k][cell[k] + step]));
                let fill = colour(scale.fraction(height));
                svg.rectangle(
                    corner(0),
                    corner(1),
                    &format!("fill=\"{fill}\" stroke=\"{fill}\" stroke-width=\"0.5\""),
                );
            }
            let title = format!("{},  {}", constant.inequality().plain(), label(2, values[2][0]));
            svg.label([frame.at(0.5, 1.0)[0], top - 12.0], "middle", &title, "font-size=\"14\"");
            svg.colour_bar(Frame { left: left + frame.width + 16.0, width: 14.0, ..frame }, &scale);
        }
        svg.finish()
    }

    fn portrait(&self) -> String {
        let mut svg = Svg::new(720.0, 340.0, TITLE);
        for (row, triangle) in self.rows.iter().zip(&self.request.triangles).take(1) {
            let [alpha, theta, _] = measures(row);
            let (sine, cosine) = theta.to_radians().sin_cos();
            let corners = [[0.0, 0.0], [1.0, 0.0], [alpha * cosine, alpha * sine]];
            let pixel = Frame { left: 36.0, top: 64.0, width: 330.0, height: 240.0 }.fit(corners);
            svg.label([24.0, 28.0], "start", &triangle.to_string(), "font-size=\"14\"");
            svg.polygon(corners.map(pixel), "fill=\"#dcebf5\" stroke=\"#0072b2\" stroke-width=\"1.6\"");
            for ((name, shift), [x, y]) in
                [("O", 17.0), ("A", 17.0), ("B", -8.0)].into_iter().zip(corners.map(pixel))
            {
                svg.label([x, y + shift], "middle", name, "font-style=\"italic\"");
            }
            for (line, (constant, value)) in row.constants.iter().enumerate() {
                let y = 66.0 + 19.0 * line as f64;
                svg.label([420.0, y], "start", constant.name(), "");
                svg.label([470.0, y], "start", &value.shorten(10).to_string(), "");
            }
        }
        svg.finish()
    }
}

/// The ends of cells around two or more increasing values.
fn borders(values: &[f64], logarithmic: bool) -> Vec<f64> {
    let places: Vec<f64> = values.iter().map(|&value| if logarithmic { value.ln() } else { value }).collect();
    let middles: Vec<f64> = places.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let (first, last) =
        (2.0 * places[0] - middles[0], 2.0 * places[middles.len()] - middles[middles.len() - 1]);
    [first]
        .into_iter()
        .chain(middles)
        .chain([last])
        .map(|place| if logarithmic { place.exp() } else { place })
        .collect()
}
