//! The estimates as tables.

use super::{Conditions, Estimate, Estimates, Interpolation, Version};
use crate::Enclosure;
use crate::report::{Cell, Outcome, Report, Table};

fn upper(bound: Option<&Enclosure>) -> Cell {
    bound.map(|bound| Cell::number(bound.hi_decimal())).into()
}

impl Estimate {
    /// The key, the bound and the true error of each norm that has a bound.
    pub(crate) fn norms(&self) -> impl Iterator<Item = (&'static str, &Enclosure, Option<&Enclosure>)> {
        let errors =
            self.true_error.as_ref().map_or([&None; 3], |error| [&error.value, &error.gradient, &error.h1]);
        let all = [
            ("value", &self.value, errors[0]),
            ("gradient", &self.gradient, errors[1]),
            ("l2", &self.l2, &None),
            ("h1", &self.h1, errors[2]),
        ];
        all.into_iter().filter_map(|(key, bound, error)| Some((key, bound.as_ref()?, error.as_ref())))
    }
}

impl Conditions {
    fn add_to(&self, report: &mut Report) {
        let degrees = self.alpha.lo().to_degrees();
        report.heading(format!(
            "Křížková's conditions, for α = {degrees:.4}° and R = {}",
            self.radius.hi_decimal()
        ));
        let mut table = Table::new(["condition", "verdict", "statement"]);
        for condition in &self.list {
            table.row([condition.name.into(), condition.verdict.word().into(), condition.statement.into()]);
        }
        report.table(table);
    }
}

impl Interpolation {
    fn has_function(&self) -> bool {
        self.estimates.values().any(|estimate| estimate.true_error.is_some())
    }

    pub(crate) fn add_to(&self, report: &mut Report) {
        let mut sizes = Table::new(["quantity", "enclosure"]);
        sizes.row([Cell::math("d", "d"), (&self.d).into()]);
        for (name, size) in &self.derivatives {
            sizes.row([Cell::math(name, format!("M_{}", &name[1..])), size.into()]);
        }
        report.heading("The longest distance d between vertices, and the derivatives").table(sizes);
        let header = ["estimate", "norm", "at most", "true error"];
        let mut bounds = Table::new(header.into_iter().take(if self.has_function() { 4 } else { 3 }));
        for (kind, estimate) in &self.estimates {
            for (norm, bound, error) in estimate.norms() {
                bounds.row([kind.key().into(), norm.into(), upper(Some(bound)), error.into()]);
            }
        }
        report.heading("Proved bounds of the interpolation error").table(bounds);
        self.conditions.iter().for_each(|conditions| conditions.add_to(report));
        let mut papers = Table::new(["estimate", "constants", "value", "gradient", "status"]);
        for entry in &self.published {
            papers.row([
                entry.estimate.key().into(),
                if entry.version == Version::Printed { "as printed" } else { "corrected" }.into(),
                upper(Some(&entry.value)),
                upper(Some(&entry.gradient)),
                if entry.proved { "proved" } else { "not proved" }.into(),
            ]);
        }
        if !self.published.is_empty() {
            report.heading("The constants of the papers").table(papers);
        }
    }
}

impl Outcome for Estimates {
    fn report(&self) -> Report {
        let mut data = Table::new(
            ["estimate", "norm", "bound", "true_error"]
                .into_iter()
                .take(3 + usize::from(self.interpolation.has_function())),
        );
        for (kind, estimate) in &self.interpolation.estimates {
            for (norm, bound, error) in estimate.norms() {
                data.row([kind.key().into(), norm.into(), bound.into(), error.into()]);
            }
        }
        let mut report = Report::new(data);
        report.paragraph(format!("An element of area {}.", self.area));
        self.interpolation.add_to(&mut report);
        if let Some(constant) = &self.bramble_zlamal_constant {
            report.paragraph(format!("Bramble and Zlámal's constant B of this triangle is in {constant}."));
        }
        report
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn reached(&self) -> bool {
        true
    }
}
