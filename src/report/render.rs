//! A report as text, CSV, Markdown or LaTeX.

use super::{Block, Cell, Report, Table, escape};

impl Report {
    pub fn to_text(&self) -> String {
        self.join(escape::line, escape::line, Table::to_text)
    }

    pub fn to_markdown(&self) -> String {
        self.join(|text| format!("### {}", escape::markdown(text)), escape::markdown, Table::to_markdown)
    }

    /// A fragment that needs no package.
    pub fn to_latex(&self) -> String {
        let heading = |text: &str| format!("\\noindent\\textbf{{{}}}", escape::latex(text));
        self.join(heading, |text| format!("\\noindent {}", escape::latex(text)), Table::to_latex)
    }

    pub fn to_csv(&self) -> String {
        self.data.to_csv()
    }

    fn join(
        &self,
        heading: fn(&str) -> String,
        paragraph: fn(&str) -> String,
        table: fn(&Table) -> String,
    ) -> String {
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Heading(text) => heading(text) + "\n",
            Block::Paragraph(text) => paragraph(text) + "\n",
            Block::Table(cells) => table(cells),
        });
        blocks.collect::<Vec<_>>().join("\n")
    }
}

impl Table {
    fn lines(&self, cell: impl Fn(&Cell) -> String) -> Vec<Vec<String>> {
        std::iter::once(&self.header).chain(&self.rows).map(|row| row.iter().map(&cell).collect()).collect()
    }

    fn per_column(&self, numeric: &'static str, other: &'static str) -> String {
        (0..self.header.len()).map(|index| if self.is_numeric(index) { numeric } else { other }).collect()
    }

    fn to_text(&self) -> String {
        let lines = self.lines(Cell::plain);
        let width = |index: usize| lines.iter().map(|line| line[index].chars().count()).max().unwrap_or(0);
        let columns: Vec<_> =
            (0..self.header.len()).map(|index| (width(index), self.is_numeric(index))).collect();
        let mut text = String::new();
        for line in lines.iter().filter(|line| line.iter().any(|cell| !cell.is_empty())) {
            let mut padded = String::new();
            for (cell, &(width, numeric)) in line.iter().zip(&columns) {
                let gap = " ".repeat(width - cell.chars().count());
                padded += &if numeric { format!("  {gap}{cell}") } else { format!("  {cell}{gap}") };
            }
            text += padded.trim_end();
            text.push('\n');
        }
        text
    }

    fn to_markdown(&self) -> String {
        let lines = self.lines(|cell| match cell {
            Cell::Range(range) => range.to_string(),
            _ => escape::markdown(&cell.plain()),
        });
        let mut lines: Vec<String> = lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect();
        lines.insert(1, format!("|{}\n", self.per_column("--:|", "---|")));
        lines.concat()
    }

    fn to_latex(&self) -> String {
        let lines = self.lines(|cell| match cell {
            Cell::Math { tex, .. } => format!("${tex}$"),
            Cell::Range(range) => format!("${}$", escape::tex_range(range)),
            _ => escape::latex(&cell.plain()),
        });
        let mut lines: Vec<String> =
            lines.iter().map(|line| format!("{} \\\\\n", line.join(" & "))).collect();
        lines.insert(1, "\\hline\n".into());
        format!(
            "\\begin{{center}}\\small\n\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{center}}\n",
            self.per_column("r", "l"),
            lines.concat()
        )
    }

    fn to_csv(&self) -> String {
        let is_range = |index| self.column(index).any(|cell| matches!(cell, Cell::Range(_)));
        let ranges: Vec<bool> = (0..self.header.len()).map(is_range).collect();
        let mut writer = csv::Writer::from_writer(Vec::new());
        for (number, row) in std::iter::once(&self.header).chain(&self.rows).enumerate() {
            let fields = row.iter().zip(&ranges).flat_map(|(cell, &range)| {
                let text = escape::csv(&cell.plain());
                match cell {
                    Cell::Range(range) => vec![range.lo_decimal().into(), range.hi_decimal().into()],
                    _ if range && number == 0 => vec![format!("{text}_lo"), format!("{text}_hi")],
                    _ if range => vec![text.clone(), text],
                    _ => vec![text],
                }
            });
            // Rows of one length cannot fail to reach memory.
            writer.write_record(fields).ok();
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}
