//! The literature.

pub(super) struct Work {
    pub key: &'static str,
    /// Parted by ` and `, as in BibTeX.
    pub authors: &'static str,
    pub title: &'static str,
    pub year: Option<u32>,
    pub place: Place,
}

pub(super) enum Place {
    /// The journal, the volume and the pages.
    Article(&'static str, u32, &'static str),
    /// The journal.
    Journal(&'static str),
    /// The publisher.
    Book(&'static str),
    /// The volume of proceedings.
    Collection(&'static str),
    Software,
}

use Place::*;

const fn work(
    key: &'static str,
    authors: &'static str,
    title: &'static str,
    year: u32,
    place: Place,
) -> Work {
    Work { key, authors, title, year: Some(year), place }
}

#[rustfmt::skip]
pub(super) const WORKS: &[Work] = &[
    work("ahlfors", "L. V. Ahlfors", "Conformal Invariants: Topics in Geometric Function Theory", 1973,
        Book("McGraw-Hill")),
    work("behnke-goerisch", "H. Behnke and F. Goerisch", "Inclusions for eigenvalues of selfadjoint problems", 1994,
        Collection("Topics in Validated Computations (J. Herzberger, ed.), Elsevier")),
    work("bramble-zlamal", "J. H. Bramble and M. Zlámal", "Triangular elements in the finite element method", 1970,
        Article("Math. Comp.", 24, "809–820")),
    work("dubiner", "M. Dubiner", "Spectral methods on triangles and other domains", 1991,
        Article("J. Sci. Comput.", 6, "345–390")),
    Work { key: "errconst", authors: "", title: "errconst: proved finite element error constants", year: None,
        place: Software },
    work("mpfr", "L. Fousse and G. Hanrot and V. Lefèvre and P. Pélissier and P. Zimmermann",
        "MPFR: a multiple-precision binary floating-point library with correct rounding", 2007,
        Article("ACM Trans. Math. Software", 33, "article 13")),
    work("grisvard", "P. Grisvard", "Elliptic Problems in Nonsmooth Domains", 1985, Book("Pitman")),
    work("hara-mizumoto", "H. Hara and H. Mizumoto",
        "Determination of the modulus of quadrilaterals by finite element methods", 1990,
        Article("J. Math. Soc. Japan", 42, "295–326")),
    work("krizkova", "J. Křížková", "Special exact curved finite elements", 1991, Article("Appl. Math.", 36, "81–95")),
    work("laugesen-siudeja", "R. S. Laugesen and B. A. Siudeja",
        "Minimizing Neumann fundamental tones of triangles: an optimal Poincaré inequality", 2010,
        Article("J. Differential Equations", 249, "118–135")),
    work("liu-kikuchi", "X. Liu and F. Kikuchi",
        "Estimation of error constants appearing in non-conforming linear triangular finite element", 2007,
        Collection("Proceedings of APCOM’07 and EPMESC XI, Kyoto")),
    work("marini", "L. D. Marini",
        "An inexpensive method for the evaluation of the solution of the lowest order Raviart–Thomas mixed method", 1985,
        Article("SIAM J. Numer. Anal.", 22, "493–496")),
    work("prager-synge", "W. Prager and J. L. Synge",
        "Approximations in elasticity based on the concept of function space", 1947,
        Article("Quart. Appl. Math.", 5, "241–269")),
    work("tabata", "M. Tabata",
        "Higher-order approximate solutions of Neumann problems by isoparametric finite element method with relevant lumping operator",
        1976, Journal("Publ. Res. Inst. Math. Sci.")),
    work("zenisek", "A. Ženíšek", "Variational problems in domains with cusp points", 1993,
        Article("Appl. Math.", 38, "381–403")),
];

impl Work {
    /// Plain text: what comes before the title, and what comes after it.
    pub fn around_title(&self) -> [String; 2] {
        let year = self.year.map(|year| year.to_string()).unwrap_or_default();
        let authors = super::text::series(self.authors.split(" and "));
        let place = match self.place {
            Journal(journal) => format!("{journal} ({year})"),
            Article(journal, volume, pages) => format!("{journal} {volume} ({year}), {pages}"),
            Book(publisher) => format!("{publisher}, {year}"),
            Collection(volume) => format!("in {volume}, {year}"),
            Software => software(),
        };
        [if authors.is_empty() { authors } else { authors + ", " }, format!(", {place}.")]
    }

    /// The type of its BibTeX entry, and the fields.
    pub fn fields(&self) -> (&'static str, Vec<(&'static str, String)>) {
        let (kind, place) = match self.place {
            Article(journal, volume, pages) => (
                "article",
                vec![("journal", journal.into()), ("volume", volume.to_string()), ("pages", pages.into())],
            ),
            Journal(journal) => ("article", vec![("journal", journal.into())]),
            Book(publisher) => ("book", vec![("publisher", publisher.into())]),
            Collection(volume) => ("inproceedings", vec![("booktitle", volume.into())]),
            Software => ("misc", vec![("key", self.key.into()), ("howpublished", software())]),
        };
        let year = self.year.map(|year| year.to_string()).unwrap_or_default();
        let common = [("author", self.authors.into()), ("title", self.title.into()), ("year", year)];
        (kind, common.into_iter().chain(place).filter(|(_, value)| !value.is_empty()).collect())
    }
}

fn software() -> String {
    format!("software, version {}", env!("CARGO_PKG_VERSION"))
}
