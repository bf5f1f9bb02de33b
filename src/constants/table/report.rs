//! A table for people.

use super::{Row, Table};
use crate::constants::Constant;
use crate::constants::check::{Given, Triangle};
use crate::report::{self, Cell, Outcome, Report};

/// The name of the simpler bound of a constant, such as C0·C12.
pub(super) fn simpler_name(constant: Constant) -> String {
    constant.simpler().unwrap_or_default().iter().map(|factor| factor.name()).collect::<Vec<_>>().join("·")
}

fn loss(row: &Row, constant: Constant) -> Cell {
    let percent = 100.0 * (row.simpler[&constant].hi() / row.constants[&constant].hi() - 1.0);
    if percent.is_finite() { Cell::number(format!("{:.2}%", percent.max(0.0))) } else { Cell::Empty }
}

fn shape_header() -> [Cell; 3] {
    [Cell::math("α", "\\alpha"), Cell::math("θ", "\\theta"), Cell::math("h", "h")]
}

fn shape(triangle: &Triangle, row: &Row) -> [Cell; 3] {
    match triangle.given() {
        Given::Polar { alpha, theta, h } => [Cell::number(alpha), Cell::number(theta), Cell::number(h)],
        Given::Vertices { .. } => [&row.alpha, &row.theta, &row.h].map(|value| Cell::Range(value.shorten(8))),
    }
}

impl Table {
    fn data(&self) -> report::Table {
        let names = self.request.constants.iter().map(|constant| constant.name());
        let mut data = report::Table::new(["alpha", "theta", "h"].into_iter().chain(names));
        for row in &self.rows {
            data.row(
                [&row.alpha, &row.theta, &row.h].into_iter().chain(row.constants.values()).map(Cell::from),
            );
        }
        data
    }

    fn describe_one(&self, triangle: &Triangle, row: &Row, report: &mut Report) {
        report.heading(format!("Triangle {triangle}"));
        if let (Some([o, a, b]), Given::Vertices { vertices }) = (row.labels, triangle.given()) {
            let [x, y] = &vertices[o - 1];
            report.paragraph(format!("In standard form O is vertex {o}, ({x}, {y}); A is vertex {a} and B is vertex {b}. θ is in radians."));
            let mut measures = report::Table::new(shape_header());
            measures.row(shape(triangle, row));
            report.table(measures);
        }
        let mut constants = report::Table::new(["", "enclosure", "inequality", "for"]);
        for (&constant, value) in &row.constants {
            constants.row([
                constant.symbol(),
                value.into(),
                constant.inequality(),
                constant.condition().into(),
            ]);
        }
        report.table(constants);
        if !row.simpler.is_empty() {
            let mut simpler = report::Table::new(["simpler bound", "enclosure", "loses"]);
            for (&constant, value) in &row.simpler {
                let tex: String =
                    constant.simpler().unwrap_or_default().iter().map(|factor| factor.tex()).collect();
                let bound = Cell::math(
                    format!("{constant} ≤ {}", simpler_name(constant)),
                    format!("{} \\le {tex}", constant.tex()),
                );
                simpler.row([bound, value.into(), loss(row, constant)]);
            }
            report.table(simpler);
        }
        if !row.closed_forms.is_empty() {
            let mut closed = report::Table::new(["closed form", "enclosure"]);
            for (constant, value) in &row.closed_forms {
                closed.row([constant.symbol(), value.into()]);
            }
            report.table(closed);
        }
    }

    /// One table for each constant.
    fn describe_many(&self, report: &mut Report) {
        for &constant in &self.request.constants {
            report.heading(format!(
                "{constant}: {}, for {}",
                constant.inequality().plain(),
                constant.condition()
            ));
            let simpler = constant
                .simpler()
                .map(|_| [format!("simpler bound {}", simpler_name(constant)).into(), "loses".into()]);
            let header =
                shape_header().into_iter().chain([constant.symbol()]).chain(simpler.into_iter().flatten());
            let mut table = report::Table::new::<Cell>(header);
            for (triangle, row) in self.request.triangles.iter().zip(&self.rows) {
                let simpler = row.simpler.get(&constant).map(|value| [value.into(), loss(row, constant)]);
                let value = Cell::from(&row.constants[&constant]);
                table.row(
                    shape(triangle, row).into_iter().chain([value]).chain(simpler.into_iter().flatten()),
                );
            }
            report.table(table);
        }
    }
}

impl Outcome for Table {
    fn report(&self) -> Report {
        let mut report = Report::new(self.data());
        match (&self.request.triangles[..], &self.rows[..]) {
            ([triangle], [row]) => self.describe_one(triangle, row, &mut report),
            _ => self.describe_many(&mut report),
        }
        report.paragraph("OA = h, OB = αh, and θ is the angle at O. Each value includes its power of h.");
        report
    }
    fn notes(&self) -> &[String] {
        &self.notes
    }
    fn reached(&self) -> bool {
        self.reached
    }
}
