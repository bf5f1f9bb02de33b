//! A solution's bounds, for people.

use super::bounds::{Errors, MethodBounds};
use super::driver::Step;
use super::{Solution, study};
use crate::report::{Cell, Outcome, Report, Table};

pub(super) fn full_name(method: &str) -> &'static str {
    match method {
        "p1" => "P1",
        "p2" => "P2",
        "cr" => "Crouzeix–Raviart",
        _ => "Raviart–Thomas",
    }
}

impl Solution {
    fn summary(&self) -> Table {
        let mut table = Table::new(["quantity", "enclosure"]);
        table.row([Cell::math("energy ∫ k|∇u|²", r"\int k\,|\nabla u|^2"), (&self.bounds.energy).into()]);
        if let Some(shift) = &self.bounds.shift {
            table.row(["shift of f".into(), shift.into()]);
        }
        table
    }

    fn errors(&self) -> Table {
        let methods = || self.bounds.methods.iter();
        let has = |test: fn(&MethodBounds) -> bool| methods().any(|entry| test(entry.1));
        let columns = [
            true,
            true,
            true,
            true,
            has(|method| method.a_priori.is_some()),
            has(|method| method.exact.is_some()),
        ];
        let keep = |cells: [Cell; 6]| {
            cells.into_iter().zip(columns).filter_map(|(cell, shown)| shown.then_some(cell))
        };
        let mut table = Table::new(keep(
            ["method", "unknowns", "norm", "error lies in", "a priori at most", "measured"].map(Cell::from),
        ));
        let top =
            |bound: Option<&crate::Enclosure>| bound.map(|bound| Cell::number(bound.hi_decimal())).into();
        let measured = |value: Option<f64>| value.map(|value| Cell::number(format!("{value:.5e}"))).into();
        for (name, method) in methods() {
            let (a_priori, exact) = (method.a_priori.as_ref(), method.exact);
            let (prior, known) = (
                top(a_priori.map(|errors| &errors.energy_error)),
                measured(exact.map(|errors| errors.energy_error)),
            );
            table.row(keep([
                name.into(),
                Cell::number(method.unknowns),
                "energy".into(),
                (&method.energy_error).into(),
                prior,
                known,
            ]));
            if method.l2_error.is_some() || exact.is_some() {
                let (prior, known) = (
                    top(a_priori.and_then(|errors| errors.l2_error.as_ref())),
                    measured(exact.map(|errors| errors.l2_error)),
                );
                table.row(keep([
                    Cell::Empty,
                    Cell::Empty,
                    Cell::math("L²", "L^2"),
                    method.l2_error.as_ref().into(),
                    prior,
                    known,
                ]));
            }
        }
        for (name, errors) in [("enriched", &self.bounds.enriched), ("centre", &self.bounds.centre)] {
            let Some(Errors { energy_error, l2_error }) = errors else { continue };
            table.row([name.into(), Cell::Empty, "energy".into(), energy_error.into()]);
            if let Some(l2_error) = l2_error {
                table.row([Cell::Empty, Cell::Empty, Cell::math("L²", "L^2"), l2_error.into()]);
            }
        }
        table
    }
}

impl Outcome for Solution {
    fn report(&self) -> Report {
        let last =
            [study::Row::new(&Step { bounds: self.bounds.clone(), h: 0.0, indicators: Vec::new() }, None)];
        let mut report = Report::new(study::data(
            if self.shows_study { &self.study } else { &last },
            &self.bounds,
            self.shows_study,
        ));
        if self.shows_study {
            for (title, table) in study::tables(&self.study) {
                report.heading(title).table(table);
            }
        }
        let scheme = self.bounds.scheme.as_ref().map_or(String::new(), |scheme| format!(", scheme {scheme}"));
        report
            .heading(format!("Proved on {} triangles{scheme}", self.bounds.triangles))
            .table(self.summary())
            .table(self.errors());
        report
    }

    fn notes(&self) -> &[String] {
        &self.bounds.notes
    }

    fn reached(&self) -> bool {
        self.reached
    }
}
