//! `errconst solve`

use std::path::PathBuf;

use super::common::{Output, Status};
use super::files;
use crate::formats::problem::ProblemFile;
use crate::formats::solution::NodalValues;
use crate::geometry::Domain;
use crate::poisson::{self, Method, Options, Problem};
use crate::{Error, Number, Result};

/// Solve −div(k ∇u) = f, and prove bounds of the error
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  errconst solve --square 64 --f "sin(pi*x)*sin(pi*y)" --method all
  errconst solve --polygon "0,0 2,0 2,1 1,1 1,2 0,2" --f 1 --tol 0.005
  errconst solve --polygon "0,0 1,0 1/2,sqrt(3)/2" --f 1 --digits 6
  errconst solve --square 32 --k "1+x" --dirichlet "left=0" --dirichlet "right=1" --neumann 0 --sharp
  errconst solve --mesh part.msh --f 1 --solution theirs.vtu
  errconst solve problem.toml --save u.vtu"#)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    output: Output,
    /// Write the mesh, the solutions, the flux and the indicators
    #[arg(long, value_name = "FILE.vtu")]
    save: Option<PathBuf>,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Source {
    /// A problem file, or a mesh; flags replace what it says
    #[arg(value_name = "PROBLEM.toml")]
    file: Option<PathBuf>,
    /// The unit square in 2N² right triangles; its sides are bottom, right, top, left, or 1 to 4
    #[arg(long, value_name = "N")]
    square: Option<u32>,
    /// The vertices of a polygon, as "x,y x,y …"
    #[arg(long, value_name = "VERTICES", allow_hyphen_values = true)]
    polygon: Option<String>,
    /// A mesh from Gmsh, Triangle, Medit, FreeFem or VTK
    #[arg(long, value_name = "FILE")]
    mesh: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Data")]
struct Data {
    /// The load, a function of x and y [default: 0]
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    f: Option<String>,
    /// The coefficient, or "k1,k2" for the two directions; repeat it for regions [default: 1]
    #[arg(long, value_name = "[REGION=]K", allow_hyphen_values = true)]
    k: Vec<String>,
    /// u on the listed sides, or on all others [default: 0]
    #[arg(long, value_name = "[SIDES=]U", allow_hyphen_values = true)]
    dirichlet: Vec<String>,
    /// The flux k ∂u/∂n on the listed sides, or on all others; it may use the normal nx, ny
    #[arg(long, value_name = "[SIDES=]G", allow_hyphen_values = true)]
    neumann: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MethodName {
    P1,
    Cr,
    Rt0,
    All,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
struct Choices {
    /// Conforming, Crouzeix–Raviart or Raviart–Thomas elements, or a list
    #[arg(long, value_enum, default_value = "p1", value_delimiter = ',', ignore_case = true)]
    method: Vec<MethodName>,
    /// The elements along curved sides [default: krizkova]
    #[arg(long, value_enum, ignore_case = true)]
    scheme: Option<poisson::Scheme>,
    /// The lumping of the load, for tabata-p1 and tabata-p2 [default: none]
    #[arg(long, value_enum, ignore_case = true)]
    lumping: Option<poisson::Lumping>,
    /// The longest edge of the first mesh of an outline
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    size: Option<String>,
    /// Refine uniformly N times first
    #[arg(long, value_name = "N", default_value_t = 0)]
    refine: u32,
    /// Refine adaptively until the energy error is proved at most T
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tol: Option<String>,
    /// Refine adaptively until the energy of the true solution has N digits; implies --sharp
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    digits: Option<u32>,
    /// With --tol or --digits, stop before the mesh has more triangles, and exit with 3
    #[arg(long, value_name = "N", default_value_t = Options::default().max_triangles)]
    max_triangles: usize,
    /// Tabulate the mesh and N refinements, with their rates; adaptive ones with --tol
    #[arg(long, value_name = "N")]
    study: Option<u32>,
    /// Enclose the errors tightly from both sides, by a solve of the second order
    #[arg(long)]
    sharp: bool,
    /// Also measure the errors against this known solution, without proof
    #[arg(long, value_name = "U", allow_hyphen_values = true)]
    exact: Option<String>,
    /// Bound the error of this P1 solution: point data in VTU or VTK, or a column of nodal values
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// The array of --solution, if the file has several
    #[arg(long, value_name = "NAME", requires = "solution")]
    field: Option<String>,
    /// Stop the linear solver after N steps of plain conjugate gradients; the bounds still hold
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
}

const DOMAIN_FILES: [&str; 8] = ["msh", "mesh", "vtk", "vtu", "node", "ele", "csv", "tsv"];

impl Source {
    /// The problem, and a file that it was read from without being named as one on the command line.
    fn problem(&self) -> Result<(Problem, Option<PathBuf>)> {
        let is_domain = |path: &PathBuf| {
            path.extension()
                .is_some_and(|end| DOMAIN_FILES.iter().any(|known| end.eq_ignore_ascii_case(known)))
        };
        let domain = match self {
            Self { file: Some(path), .. } if is_domain(path) => Domain::read(path)?,
            Self { file: Some(path), .. } => {
                let file = ProblemFile::read(path)?;
                let mesh = file.root().get("domain").and_then(|domain| domain.table().ok()?.get("mesh"));
                return Ok((Problem::from_file(&file)?, mesh.and_then(|mesh| mesh.path().ok())));
            }
            Self { square: Some(n), .. } => Domain::Square(*n),
            Self { polygon: Some(list), .. } => {
                Domain::polygon(list).map_err(|error| error.at("--polygon"))?
            }
            Self { mesh: Some(path), .. } => Domain::read_mesh(path)?,
            _ => return Err(Error::input("no domain is given")),
        };
        Ok((Problem::new(domain), self.polygon.as_ref().map(PathBuf::from)))
    }
}

/// Splits "k1,k2" at the comma outside parentheses.
fn diagonal(text: &str) -> [&str; 2] {
    let text = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let mut depth = 0;
    let at_top = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    text.split_once(at_top).map_or([text; 2], Into::into)
}

impl Data {
    fn apply(&self, problem: &mut Problem) -> Result<()> {
        self.f.iter().try_for_each(|f| problem.set_f(f, "--f"))?;
        if self.k.len() > 1 && self.k.iter().any(|k| !k.contains('=')) {
            return Err(Error::input("k is given more than once")
                .at("--k")
                .help("name a region in each, as in --k steel=50"));
        }
        for k in &self.k {
            let (region, value) =
                k.rsplit_once('=').map_or((None, k.as_str()), |(region, value)| (Some(region.trim()), value));
            problem.set_k(region, diagonal(value), "--k")?;
        }
        if !(self.dirichlet.is_empty() && self.neumann.is_empty()) {
            problem.boundary.clear();
        }
        for (is_dirichlet, flag, conditions) in
            [(true, "--dirichlet", &self.dirichlet), (false, "--neumann", &self.neumann)]
        {
            for condition in conditions {
                let (sides, value) = condition.rsplit_once('=').unwrap_or(("all", condition));
                problem.add_condition(
                    is_dirichlet,
                    &sides.split(',').map(str::trim).collect::<Vec<_>>(),
                    value,
                    flag,
                )?;
            }
        }
        Ok(())
    }
}

impl Choices {
    fn options(self) -> Result<Options> {
        let number = |text: Option<String>, flag: &str| {
            text.map(|text| text.parse::<Number>().map_err(|error| error.at(flag))).transpose()
        };
        let all =
            [(MethodName::P1, Method::P1), (MethodName::Cr, Method::Cr), (MethodName::Rt0, Method::Rt0)];
        let is_chosen = |name| self.method.contains(&name) || self.method.contains(&MethodName::All);
        Ok(Options {
            methods: all.into_iter().filter_map(|(name, method)| is_chosen(name).then_some(method)).collect(),
            size: number(self.size, "--size")?,
            refine: self.refine,
            tolerance: number(self.tol, "--tol")?,
            digits: self.digits,
            study: self.study,
            max_triangles: self.max_triangles,
            sharp: self.sharp,
            exact: self.exact,
            solution: self
                .solution
                .map(|path| NodalValues::read(&path, self.field.as_deref()))
                .transpose()?,
            iterations: self.iterations,
            scheme: self.scheme,
            lumping: self.lumping,
        })
    }
}

pub(super) fn run(Args { source, data, choices, output, save }: Args) -> Result<Status> {
    super::common::check_extension(save.as_deref(), "solutions", "vtu")?;
    let (mut problem, named) = source.problem()?;
    let inputs = [&source.file, &source.mesh, &choices.solution, &named];
    let inputs: Vec<_> = inputs.into_iter().filter_map(Option::as_deref).collect();
    output.prepare(&inputs, save.as_deref().as_slice())?;
    data.apply(&mut problem)?;
    let solution = poisson::solve(&problem, &choices.options()?)?;
    if let Some(path) = &save {
        files::write(path, solution.vtu()?.as_bytes())?;
    }
    output.emit(&solution, || solution.plot(), || solution.certificate())
}
