//! A supremum for people.

use super::Supremum;
use crate::constants::Per;
use crate::report::{Cell, Outcome, Report, Table};

impl Supremum {
    pub(super) fn unit(&self) -> &'static str {
        if self.per == Per::H { "h" } else { "diameter" }
    }

    pub(super) fn title(&self) -> String {
        let unit = ["".into(), format!("/{}", self.unit()), format!("/{}²", self.unit())];
        format!(
            "Supremum of {}{} over {}",
            self.constant,
            unit[self.constant.power() as usize],
            self.request.family
        )
    }
}

impl Outcome for Supremum {
    fn report(&self) -> Report {
        let value = self.supremum.as_ref().map_or(Cell::math("infinite", "\\infty"), Cell::from);
        let near = self.near.as_ref();
        let mut data = Table::new(["constant", "per", "supremum", "alpha", "theta"]);
        let shape = [near.map(|near| &near.alpha).into(), near.map(|near| &near.theta).into()];
        data.row([self.constant.symbol(), self.unit().into(), value.clone()].into_iter().chain(shape));

        let mut table = Table::new(["", "supremum", "inequality", "for"]);
        table.row([
            self.constant.symbol(),
            value,
            self.constant.inequality(),
            self.constant.condition().into(),
        ]);
        let mut report = Report::new(data);
        report.heading(self.title()).table(table);
        let member = &self.witness.member;
        report.paragraph(if self.infinite {
            format!(
                "The family lets the largest angle θ approach π, where {} grows like 1/sin θ.",
                self.constant
            )
        } else {
            format!(
                "The lower end holds at α = {}, θ = {}, and the upper end on {} cells that cover the family.",
                member.alpha,
                member.theta,
                self.cells.len()
            )
        });
        report.paragraph("In standard form h is the middle edge, αh the shortest, and θ the largest angle.");
        report
    }
    fn notes(&self) -> &[String] {
        &self.notes
    }
    fn reached(&self) -> bool {
        self.reached
    }
}
