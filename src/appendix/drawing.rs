//! Line drawings, which TikZ and SVG can both show. Nothing here is part of a proof.

use crate::report::svg::{Point, Svg};

/// In points, with y upwards.
#[derive(Default)]
pub(super) struct Drawing {
    pub lines: Vec<(Pen, Vec<Point>)>,
    pub dots: Vec<Point>,
    pub labels: Vec<Lettering>,
}

#[derive(Clone, Copy)]
pub(super) enum Pen {
    Faint,
    Plain,
    Bold,
}

impl Pen {
    /// Its width in points, and its percentage of black.
    pub fn style(self) -> (f64, u32) {
        match self {
            Self::Faint => (0.25, 45),
            Self::Plain => (0.7, 100),
            Self::Bold => (2.0, 100),
        }
    }
}

/// A word or symbol with an optional subscript, centred at a point.
pub(super) struct Lettering {
    pub at: Point,
    pub text: String,
    pub index: String,
}

/// The map that shows these points undistorted, within a width and a height.
pub(super) fn fit(points: &[Point], [width, height]: Point) -> impl Fn(Point) -> Point + Copy + use<> {
    let [low, high] = corners(points);
    let scale = (width / (high[0] - low[0])).min(height / (high[1] - low[1]));
    move |[x, y]| [(x - low[0]) * scale, (y - low[1]) * scale]
}

pub(super) fn corners(points: &[Point]) -> [Point; 2] {
    let extreme =
        |pick: fn(f64, f64) -> f64| [0, 1].map(|k| points.iter().map(|point| point[k]).fold(f64::NAN, pick));
    [extreme(f64::min), extreme(f64::max)]
}

impl Drawing {
    pub fn line(&mut self, pen: Pen, points: impl IntoIterator<Item = Point>) {
        self.lines.push((pen, points.into_iter().collect()));
    }

    pub fn label(&mut self, at: Point, text: impl Into<String>, index: impl ToString) {
        self.labels.push(Lettering { at, text: text.into(), index: index.to_string() });
    }

    fn points(&self) -> Vec<Point> {
        let ends = |label: &Lettering| {
            let half = 2.5 * (label.text.chars().count() + label.index.chars().count()) as f64;
            [[label.at[0] - half, label.at[1] - 5.0], [label.at[0] + half, label.at[1] + 5.0]]
        };
        let lines = self.lines.iter().flat_map(|(_, points)| points);
        lines.chain(&self.dots).copied().chain(self.labels.iter().flat_map(ends)).collect()
    }

    /// Whether it fits a page. A domain at the limits of doubles may not.
    pub fn is_printable(&self) -> bool {
        !self.lines.is_empty() && self.points().as_flattened().iter().all(|x| x.abs() < 1000.0)
    }

    /// The picture, and its width in points.
    pub fn svg(&self, title: &str) -> (String, f64) {
        const PIXELS: f64 = 1.6;
        const MARGIN: f64 = 4.0;
        let [low, high] = corners(&self.points());
        let pixel = |[x, y]: Point| [(x - low[0] + MARGIN) * PIXELS, (high[1] - y + MARGIN) * PIXELS];
        let [width, height] = pixel([high[0] + MARGIN, low[1] - MARGIN]).map(f64::ceil);
        let mut svg = Svg::new(width, height, title);
        for (pen, points) in &self.lines {
            let (thickness, black) = pen.style();
            let colour = format!("{:02x}", 255 * (100 - black) / 100).repeat(3);
            let style = format!("stroke=\"#{colour}\" stroke-width=\"{:.2}\"", thickness * PIXELS);
            svg.polyline(points.iter().copied().map(pixel), &style);
        }
        self.dots.iter().for_each(|&dot| svg.circle(pixel(dot), 2.4, ""));
        for Lettering { at, text, index } in &self.labels {
            let font = "font-family=\"Libertinus Serif, Latin Modern Roman, Times New Roman, serif\"";
            let slant = if text.chars().all(char::is_alphabetic) { "italic" } else { "normal" };
            let [x, y] = pixel([at[0] - 1.6 * index.len() as f64, at[1] - 3.0]);
            svg.label([x, y], "middle", text, &format!("{font} font-size=\"14\" font-style=\"{slant}\""));
            if !index.is_empty() {
                svg.label([x + 4.5, y + 3.0], "start", index, &format!("{font} font-size=\"10\""));
            }
        }
        (svg.finish(), width / PIXELS)
    }
}
