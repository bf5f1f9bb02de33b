//! Curves with enclosures, in one or more panels.

use super::{Axis, Frame, PALETTE, Svg};

#[derive(Default)]
pub(crate) struct Curve {
    pub name: String,
    /// Each point is x, and the lower and upper end of y. A bar shows the ends where they differ visibly.
    pub points: Vec<[f64; 3]>,
    pub dashed: bool,
}

#[derive(Default)]
pub(crate) struct Chart {
    pub title: String,
    pub x_name: String,
    pub y_name: String,
    pub log_x: bool,
    pub log_y: bool,
    pub curves: Vec<Curve>,
}

const PANEL: [f64; 2] = [480.0, 350.0];
const LEGEND_LINE: f64 = 17.0;

impl Chart {
    /// The panels, two to a row, each with its legend below it.
    pub fn draw(title: &str, panels: &[Self]) -> String {
        let lines = panels.iter().map(|panel| panel.curves.len().div_ceil(panel.legend_columns())).max();
        let height = PANEL[1] + LEGEND_LINE * lines.unwrap_or(0) as f64;
        let (columns, rows) = (panels.len().clamp(1, 2), panels.len().div_ceil(2).max(1));
        let mut svg = Svg::new(PANEL[0] * columns as f64, height * rows as f64, title);
        for (index, panel) in panels.iter().enumerate() {
            let (left, top) = (PANEL[0] * (index % 2) as f64 + 76.0, height * (index / 2) as f64 + 34.0);
            panel.draw_in(&mut svg, Frame { left, top, width: PANEL[0] - 96.0, height: PANEL[1] - 92.0 });
        }
        svg.finish()
    }

    fn legend_columns(&self) -> usize {
        let longest = self.curves.iter().map(|curve| curve.name.chars().count()).max().unwrap_or(0);
        (56 / (longest + 6)).clamp(1, 4)
    }

    fn draw_in(&self, svg: &mut Svg, frame: Frame) {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let x = Axis::spanning(&self.x_name, points().map(|point| point[0]), self.log_x, 0.03);
        let y =
            Axis::spanning(&self.y_name, points().flat_map(|point| [point[1], point[2]]), self.log_y, 0.06);
        let pixel = svg.axes(frame, &x, &y);
        svg.label([frame.at(0.5, 1.0)[0], frame.top - 12.0], "middle", &self.title, "font-size=\"14\"");
        let columns = self.legend_columns();
        for (index, curve) in self.curves.iter().enumerate() {
            let colour = PALETTE[index % PALETTE.len()];
            let dashes =
                if curve.dashed || index >= PALETTE.len() { " stroke-dasharray=\"6 4\"" } else { "" };
            let style = format!("stroke=\"{colour}\" stroke-width=\"1.6\"{dashes}");
            let middles = || curve.points.iter().map(|&[x, lo, hi]| pixel([x, lo.midpoint(hi)]));
            svg.polyline(middles(), &style);
            let bars = curve.points.iter().map(|&[x, lo, hi]| [pixel([x, lo]), pixel([x, hi])]);
            svg.paths(bars.filter(|[a, b]| a[1] - b[1] > 2.0), false, &format!("stroke=\"{colour}\""));
            if curve.points.len() <= 60 {
                middles().for_each(|point| svg.circle(point, 2.2, &format!("fill=\"{colour}\"")));
            }
            let left = frame.left + frame.width * (index % columns) as f64 / columns as f64;
            let line = frame.top + frame.height + 54.0 + LEGEND_LINE * (index / columns) as f64;
            svg.polyline([[left, line], [left + 22.0, line]], &style);
            svg.label([left + 28.0, line + 4.0], "start", &curve.name, "");
        }
    }
}
