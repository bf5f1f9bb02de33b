//! `errconst mesh`

use std::path::PathBuf;

use super::common::{Output, Status};
use super::element::{Function, parsed};
use crate::constants::Constant;
use crate::survey::{Options, survey};
use crate::{Domain, Error, MeshFile, Result, element};

/// Prove that a mesh tiles its domain, and enclose the largest constants of its elements
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  errconst mesh part.msh --plot shapes.svg --colour C4
  errconst mesh --polygon "0,0 2,0 2,1 1,1 1,2 0,2" --size 0.1 --constants C0,CL1
  errconst mesh data/mesh/plate.toml --function "exp(x)*sin(y)""#)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Some of C0,C1,C2,C3,C12,C123,C4,C5,C6,C7,CF,CL0,CL1,B [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    constants: Vec<String>,
    /// The constant that colours the plot [default: the first]
    #[arg(long, value_name = "NAME", visible_alias = "color", requires = "plot")]
    colour: Option<String>,
    /// The longest edge: an outline is meshed to it, and a mesh is bisected to it
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    size: Option<String>,
    /// Refine uniformly N times
    #[arg(long, value_name = "N", default_value_t = 0)]
    refine: u32,
    #[command(flatten)]
    function: Function,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Source {
    /// A mesh from Gmsh, Triangle, Medit, FreeFem or VTK; a problem file; or vertices in a .csv file
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The same as FILE, as `solve` spells it
    #[arg(long, value_name = "FILE", hide = true)]
    mesh: Option<PathBuf>,
    /// The unit square in 2N² right triangles
    #[arg(long, value_name = "N")]
    square: Option<u32>,
    /// The vertices of a polygon, as "x,y x,y …"
    #[arg(long, value_name = "VERTICES", allow_hyphen_values = true)]
    polygon: Option<String>,
}

pub(super) fn run(
    Args { source, constants, colour, size, refine, function, output }: Args,
) -> Result<Status> {
    let file = source.file.or(source.mesh);
    let listed = source.polygon.as_ref().map(std::path::Path::new);
    output.prepare(file.as_deref().or(listed).as_slice(), &[])?;
    let (mut constants, colour) =
        (super::table::constants(&constants)?, parsed::<Constant>(colour, "--colour")?);
    constants.extend(colour.filter(|colour| !constants.contains(colour)));
    let colour = colour.unwrap_or(constants[0]);
    let (size, element) = (parsed(size, "--size")?, function.options()?);
    let (domain, stored) = match (file, source.square, source.polygon) {
        (Some(path), ..) => {
            let (domain, file) = Domain::read_with_file(&path)?;
            if let Domain::Mesh(MeshFile { name: Some(name), .. }) = &domain {
                output.prepare(&[name.as_ref()], &[])?;
            }
            (domain, file.as_ref().map(element::Options::of_file).transpose()?)
        }
        (_, Some(n), _) => (Domain::Square(n), None),
        (.., vertices) => (
            Domain::polygon(&vertices.unwrap_or_default()).map_err(|error: Error| error.at("--polygon"))?,
            None,
        ),
    };
    let result = survey(
        &domain,
        &Options { constants, size, refine, element: element.or(stored.unwrap_or_default()) },
    )?;
    output.emit(&result, || result.plot(colour), || result.certificate())
}
