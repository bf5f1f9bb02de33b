//! What all results about the constants of triangles share.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::{Proposition, entries, sketch};
use crate::appendix::document::{Block, Label};
use crate::appendix::text::series;
use crate::constants::Constant::{self, *};
use crate::constants::bounds;
use crate::report::Cell;

/// A constant, the one by which some shapes bound it, and the number of anchors for that.
pub(super) type Step = (Constant, Constant, usize);

/// Each constant of a JSON object, with its enclosure.
pub(super) fn enclosed(object: &Value) -> Vec<(Constant, &Value)> {
    entries(object).filter_map(|(name, enclosure)| Some((name.parse().ok()?, enclosure))).collect()
}

pub(super) fn named(name: &Value) -> Option<Constant> {
    Constant::deserialize(name).ok()
}

impl Proposition<'_> {
    /// Records the constants, and says where those come from that are not roots of eigenvalues.
    pub(super) fn argue_formulas(&mut self, constants: &[Constant]) {
        self.constants
            .extend(constants.iter().flat_map(|constant| [constant.sources(), vec![*constant]].concat()));
        if constants.contains(&C6) || constants.contains(&C7) {
            self.constants.extend([C1, C2, C6, C7]);
            self.argue("The formulas for $C_6$ and $C_7$ are those of [#fortin].");
        }
        if constants.contains(&B) {
            self.argue(r"By its definition, $B = (C_{L1} \sin\theta_{\min}/\operatorname{diam})^2$.");
        }
    }

    /// The steps by which the witness bounds the largest constants of a mesh.
    pub(super) fn mesh_steps(&self) -> Vec<Step> {
        #[derive(Default, Deserialize)]
        struct Holder {
            constants: Option<bounds::Witness>,
            fields: Option<Box<Holder>>,
        }
        let Holder { constants, fields } = self.result.certificate.witness().unwrap_or_default();
        let maxima = constants.or(fields.and_then(|fields| fields.constants)).unwrap_or_default().maxima;
        maxima
            .iter()
            .flat_map(|it| it.runs.iter().map(|(_, rule)| (it.constant, rule.0, rule.1.len())))
            .collect()
    }

    /// For constants that are bounded on `many` triangles, from eigenvalues at a few shapes.
    pub(super) fn argue_transfer(&mut self, constants: &[Constant], steps: &[Step], many: &str) {
        if constants.iter().any(|constant| !constant.sources().is_empty()) {
            self.argue(format!(
                "Eigenvalues are enclosed at some shapes by [#lehmann], and carried to {many} by [#affine]."
            ));
        }
        let lemma = |step: &Step| match *step {
            (C4, C4, 1) => Some(("[#contraction]", &[C0][..])),
            (C4, C0, _) => Some(("[#means]", &[C0][..])),
            (CL1 | CF, C6, _) => Some(("[#majorants]", &[CL1, CF, C6][..])),
            (CL1 | CF, _, 0) => Some(("[#needle]", &[CL1, CF][..])),
            _ => None,
        };
        let corners = steps.iter().any(|step| step.2 == 4).then_some(("[#corners]", &[][..]));
        let used: BTreeMap<_, _> = steps.iter().filter_map(lemma).chain(corners).collect();
        if !used.is_empty() {
            self.argue(format!("Some upper bounds also use {}.", series(used.keys().copied())));
        }
        let through_c6 = used.contains_key("[#majorants]").then_some(C6);
        self.constants.extend(used.into_values().flatten());
        self.argue_formulas(&[constants, through_c6.as_slice()].concat());
    }
}

/// The definitions of these constants, if there are any.
pub(in crate::appendix) fn notation(used: &[Constant]) -> Vec<Block> {
    if used.is_empty() {
        return Vec::new();
    }
    let mut text = String::from(
        r"A triangle $T$ has the vertices $O$, $A$ and $B$, with $OA = h$, $OB = \alpha h$ and the angle $\theta$ at $O$ ([#triangle]). It is in standard form if $OB \le OA \le AB$. We write $\|v\|$ for the norm of $L^2(T)$, and $|v|_1$ and $|v|_2$ for those of the gradient and the Hessian. [#definitions] defines the constants, with the names of Liu and Kikuchi [@liu-kikuchi] where they have them. Each includes its power of $h$, and is the least for which its inequality holds",
    );
    text += if used.contains(&C6) { ", except for $C_6$ and $C_7$." } else { "." };
    if used.contains(&C6) || used.contains(&CF) {
        text += r" The field $\Pi q$ is the Raviart–Thomas field of the lowest order with the same flux as $q$ through each edge.";
    }
    let row = |constant: Constant| {
        let Cell::Math { tex, .. } = constant.inequality() else { return Vec::new() };
        let condition = match constant {
            C6 | C7 | CF => "$q \\in H^1(T)^2$".into(),
            _ => ["OA", "OB", "AB"]
                .iter()
                .fold(constant.condition().to_owned(), |text, edge| text.replace(edge, &format!("${edge}$"))),
        };
        let tex =
            tex.replace("\\mathrm{div}\\,", "\\operatorname{div}").replace("\\mathrm", "\\operatorname");
        vec![format!("${}$", constant.tex()), format!("${tex}$"), condition]
    };
    let header = ["", "inequality", "condition"].map(String::from).into();
    let rows = [header]
        .into_iter()
        .chain(Constant::ALL.into_iter().filter(|constant| used.contains(constant)).map(row));
    vec![
        Block::Heading("Notation".into()),
        Block::Paragraph(text),
        Block::Figure {
            label: Label { noun: "Figure", key: "triangle".into() },
            caption: "The names of the parts of a triangle.".into(),
            drawing: sketch::triangle(),
        },
        Block::Table {
            label: Label { noun: "Table", key: "definitions".into() },
            caption: "The constants of a triangle.".into(),
            rows: rows.collect(),
        },
    ]
}
