//! Pictures. Nothing here is part of a proof.

mod axis;
mod chart;

pub(crate) use axis::Axis;
pub(crate) use chart::{Chart, Curve};

use super::escape;

pub(crate) type Point = [f64; 2];

/// Line colours that colour-blind readers can tell apart (Okabe and Ito).
pub(crate) const PALETTE: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// A colour from dark blue at 0 through green to yellow at 1.
pub(crate) fn colour(t: f64) -> String {
    const STOPS: [[f64; 3]; 5] = [
        [68.0, 1.0, 84.0],
        [59.0, 82.0, 139.0],
        [33.0, 145.0, 140.0],
        [94.0, 201.0, 98.0],
        [253.0, 231.0, 37.0],
    ];
    let place = if t.is_nan() { 2.0 } else { t.clamp(0.0, 1.0) * 4.0 };
    let stop = (place as usize).min(3);
    let [r, g, b] =
        [0, 1, 2].map(|i| STOPS[stop][i] + (STOPS[stop + 1][i] - STOPS[stop][i]) * (place - stop as f64));
    format!("#{:02x}{:02x}{:02x}", r as u8, g as u8, b as u8)
}

/// A rectangle of the page, in pixels from its top left corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// The pixel at these fractions of the width and height, from the bottom left.
    pub fn at(self, x: f64, y: f64) -> Point {
        [self.left + x * self.width, self.top + (1.0 - y) * self.height]
    }

    /// The map from the plane to pixels that shows all `points`, centred and undistorted.
    pub fn fit<I: IntoIterator<Item = Point>>(self, points: I) -> impl Fn(Point) -> Point + Copy + use<I> {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for point in points {
            low = [0, 1].map(|i| low[i].min(point[i]));
            high = [0, 1].map(|i| high[i].max(point[i]));
        }
        let scale = (self.width / (high[0] - low[0])).min(self.height / (high[1] - low[1]));
        let [x0, y0] = self.at(0.5, 0.5);
        move |[x, y]| {
            [x0 + (x - low[0].midpoint(high[0])) * scale, y0 - (y - low[1].midpoint(high[1])) * scale]
        }
    }
}

/// A page to draw on. A `style` is a list of SVG attributes, and never a user's text.
pub(crate) struct Svg {
    text: String,
}

impl Svg {
    pub fn new(width: f64, height: f64, title: &str) -> Self {
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\" \
             font-size=\"12\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n",
            escape::xml(title)
        );
        Self { text }
    }

    /// One path of any number of polylines, such as all triangles of one colour.
    pub fn paths<L: IntoIterator<Item = Point>>(
        &mut self,
        lines: impl IntoIterator<Item = L>,
        closed: bool,
        style: &str,
    ) {
        self.text += "<path d=\"";
        for line in lines {
            let mut command = 'M';
            for [x, y] in line.into_iter().filter(|point| point.iter().all(|x| x.is_finite())) {
                self.text += &format!("{command}{x:.2} {y:.2}");
                command = 'L';
            }
            self.text += if closed && command == 'L' { "Z" } else { "" };
        }
        self.text += &format!("\" {style}/>\n");
    }

    pub fn polygon(&mut self, points: impl IntoIterator<Item = Point>, style: &str) {
        self.paths([points], true, style);
    }

    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>, style: &str) {
        self.paths([points], false, &format!("fill=\"none\" {style}"));
    }

    pub fn rectangle(&mut self, [x0, y0]: Point, [x1, y1]: Point, style: &str) {
        self.polygon([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], style);
    }

    pub fn circle(&mut self, [x, y]: Point, radius: f64, style: &str) {
        if x.is_finite() && y.is_finite() {
            self.text += &format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" {style}/>\n");
        }
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn label(&mut self, [x, y]: Point, anchor: &str, text: &str, style: &str) {
        let text = escape::xml(text);
        self.text +=
            &format!("<text x=\"{x:.2}\" y=\"{y:.2}\" text-anchor=\"{anchor}\" {style}>{text}</text>\n");
    }

    /// An upright legend of [`colour`], with its numbers to the right.
    pub fn colour_bar(&mut self, frame: Frame, axis: &Axis) {
        const BANDS: u32 = 48;
        for band in 0..BANDS {
            let t = f64::from(band) / f64::from(BANDS);
            let style = format!("fill=\"{}\"", colour(t + 0.5 / f64::from(BANDS)));
            self.rectangle(frame.at(0.0, t), frame.at(1.0, 1.0), &style);
        }
        for (t, text) in axis.ticks() {
            let [x, y] = frame.at(1.0, t);
            self.polyline([[x, y], [x + 4.0, y]], "stroke=\"black\"");
            self.label([x + 7.0, y + 4.0], "start", &text, "");
        }
        self.label([frame.left, frame.top - 10.0], "start", &axis.name, "");
    }

    /// Draws a box, with the grid and the numbers of its lower axis.
    pub fn abscissa(&mut self, frame: Frame, x: &Axis) {
        for (t, text) in x.ticks() {
            self.polyline([frame.at(t, 0.0), frame.at(t, 1.0)], "stroke=\"#e4e4e4\"");
            self.label([frame.at(t, 0.0)[0], frame.top + frame.height + 16.0], "middle", &text, "");
        }
        self.rectangle(frame.at(0.0, 0.0), frame.at(1.0, 1.0), "fill=\"none\" stroke=\"#444\"");
        let [middle, bottom] = frame.at(0.5, 0.0);
        self.label([middle, bottom + 36.0], "middle", &x.name, "");
    }

    /// Draws a grid, a box and the numbers of two axes, and returns the map from data to pixels.
    pub fn axes<'a>(
        &mut self,
        frame: Frame,
        x: &'a Axis,
        y: &'a Axis,
    ) -> impl Fn(Point) -> Point + Copy + use<'a> {
        for (t, text) in y.ticks() {
            self.polyline([frame.at(0.0, t), frame.at(1.0, t)], "stroke=\"#e4e4e4\"");
            self.label([frame.left - 6.0, frame.at(0.0, t)[1] + 4.0], "end", &text, "");
        }
        self.abscissa(frame, x);
        let [left, centre] = [frame.left - 54.0, frame.at(0.0, 0.5)[1]];
        self.label(
            [left, centre],
            "middle",
            &y.name,
            &format!("transform=\"rotate(-90 {left:.2} {centre:.2})\""),
        );
        move |[u, v]| frame.at(x.fraction(u), y.fraction(v))
    }

    pub fn finish(self) -> String {
        self.text + "</svg>\n"
    }
}
