use std::path::PathBuf;

use super::*;
use crate::Domain;
use crate::geometry::mesh::{Recipe, Tiling};

fn samples() -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mesh/files");
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some());
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

fn tile(path: &Path, bytes: &[u8]) -> Result<Tiling> {
    Tiling::prove(&Domain::Mesh(Contents::new(path, bytes).mesh()?), &Recipe::default())
}

fn length(tiling: &Tiling, word: &str) -> f64 {
    let line = tiling.lines().iter().find(|line| line.is_called(word)).unwrap();
    let vectors =
        line.members.iter().map(|&edge| tiling.edges()[edge as usize]).map(|[a, b]| tiling.vector(a, b));
    vectors.map(|[x, y]| x.mid().hypot(y.mid())).sum()
}

/// The files not named `l-*` were written from one L shape, whose base has the tag 1 and whose other walls have 2.
#[test]
fn every_writer_gives_the_l_shape_with_its_tags() {
    for (path, bytes) in samples() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let tiling = tile(&path, &bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        if name.starts_with("l-") || name == "unused-node.msh" {
            continue;
        }
        assert!(tiling.area().contains(3.0) && !tiling.is_convex(), "{name}");
        assert!(name == "quads.msh" || tiling.triangles().len() == 12, "{name}");
        assert!((length(&tiling, "1") - 2.0).abs() < 1e-9, "{name}");
        let elementary = ["gmsh.mesh", "p2.mesh"].contains(&name);
        assert!(elementary || (length(&tiling, "2") - 6.0).abs() < 1e-9, "{name}");
        assert!(
            tiling.regions().iter().all(|region| region.members.len() == tiling.triangles().len()),
            "{name}"
        );
        if name.starts_with("groups") || name.starts_with("partitioned") {
            assert!(
                (length(&tiling, "rim") - 8.0).abs() < 1e-9 && length(&tiling, "other walls") > 5.0,
                "{name}"
            );
            assert_eq!(
                tiling.regions().iter().map(|region| region.label()).collect::<Vec<_>>(),
                ["plate", "steel"]
            );
        }
    }
}

#[test]
fn a_truncated_file_never_gives_another_mesh() {
    for (path, bytes) in samples().into_iter().filter(|(path, _)| !triangle::is_member(path)) {
        let whole = tile(&path, &bytes).unwrap();
        for length in (0..bytes.len()).step_by(7) {
            // Polygonal data has no closing mark, so it may lose the last digit of a node.
            if let Ok(part) = tile(&path, &bytes[..length]) {
                assert!(
                    part.triangles() == whole.triangles() || path.ends_with("polydata.vtk"),
                    "{path:?} at {length}"
                );
            }
        }
    }
}

#[test]
fn errors_name_their_cause() {
    let gmsh = |nodes: &str, elements: &str| {
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n$EndNodes\n$Elements\n{elements}\n$EndElements\n"
        )
    };
    let shared_array = format!(
        "<VTKFile><UnstructuredGrid><Piece><Points><DataArray type='Int8' NumberOfComponents='3'/></Points><Cells>{}</Cells>\
         <CellData>{}</CellData></Piece></UnstructuredGrid><AppendedData encoding='raw'>_{}",
        ["connectivity", "offsets", "types"]
            .map(|name| format!("<DataArray type='Int8' Name='{name}'/>"))
            .concat(),
        "<DataArray type='Int8' format='appended' offset='0'/>".repeat(2000),
        "\0".repeat(100_000) + "</VTKFile>"
    );
    let corners = "4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 1";
    for (text, cause) in [
        (gmsh("999999999999\n1 0 0 0", "0"), "m:5:1"),
        (gmsh(corners, "1\n1 4 0 1 2 3 4"), "three-dimensional"),
        (gmsh(corners, "1\n1 2 0 2 3 4"), "node 4 has z = 1"),
        (gmsh(corners, "1\n7 2 0 1 2 9"), "element 7 has node 9"),
        (gmsh(corners, "1\n7 3 0 1 2 3 4"), "twisted"),
        (gmsh(corners, "1\n7 1 0 1 2"), "no triangles"),
        (gmsh("2\n1 0 0 0\n1 1 0 0", "0"), "node 1 is given twice"),
        (gmsh("1\n1 0,5 0 0", "0"), "decimal points"),
        ("$MeshFormat\n4 0 8\n$EndMeshFormat".into(), "msh41"),
        (format!("<VTKFile>{}", "<a>".repeat(100_000)), "nested"),
        (format!("<VTKFile>{}", "<a>/>".repeat(100_000)), "nested"),
        (format!("<VTKFile>{}", "<a b='/>'><!-- </a> -->".repeat(100_000)), "nested"),
        (
            format!(
                "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n1 0 0 0\n1 0 0 0 300{}",
                " 1".repeat(300)
            ),
            "groups",
        ),
        (shared_array, "for each byte"),
        ("solid part".into(), "no known mesh format"),
    ] {
        let error = tile(Path::new("m"), text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn pieces_are_joined_at_their_common_nodes() {
    let piece = |points| {
        let text = crate::formats::vtu::write(points, &[[0, 1, 2]], &[], &[]);
        text[text.find("<Piece").unwrap()..text.find("</Unstr").unwrap()].to_owned()
    };
    let pieces = piece(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]) + &piece(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    let text =
        format!("<VTKFile header_type=\"UInt64\"><UnstructuredGrid>{pieces}</UnstructuredGrid></VTKFile>");
    let tiling = tile(Path::new("m"), text.as_bytes()).unwrap();
    assert!(tiling.node_count() == 4 && tiling.is_convex());
}

#[test]
fn nodal_values_are_found_in_any_order_and_form() {
    let folder = tempfile::tempdir().unwrap();
    let samples = samples();
    let (path, bytes) = samples.iter().find(|(path, _)| path.ends_with("groups-4.1.msh")).unwrap();
    let tiling = tile(path, bytes).unwrap();
    let points: Vec<[f64; 2]> = (0..tiling.node_count() as u32).map(|node| tiling.position(node)).collect();
    let values: Vec<f64> = points.iter().map(|[x, y]| x + 2.0 * y).collect();
    let on_mesh = |text: String| {
        std::fs::write(folder.path().join("u"), text).unwrap();
        crate::NodalValues::read(folder.path().join("u"), None)?.on(&tiling)
    };
    let rows = |row: &dyn Fn(usize) -> String| (0..values.len()).map(row).collect::<Vec<_>>().join("\r\n");
    let array = crate::formats::vtu::Array { name: "a<b", components: 1, values: &values };
    for text in [
        rows(&|i| format!("{:e}", values[i])),
        format!(",temperature\n{}", rows(&|i| format!("{i},{}", values[i]))),
        rows(&|i| format!("{:.6} {:.6} {}", points[10 - i][0], points[10 - i][1], values[10 - i])),
        crate::formats::vtu::write(&points, tiling.triangles(), &[array], &[]),
    ] {
        assert_eq!(on_mesh(text).unwrap(), values);
    }
    for name in ["raw-lz4.vtu", "lzma.vtu", "version-5-binary.vtk", "meshio-4.2-binary.vtk"] {
        assert_eq!(
            crate::NodalValues::read(path.with_file_name(name), None).unwrap().on(&tiling).unwrap(),
            values
        );
    }
    for (text, cause) in [
        ("1\n2\n".into(), "2 values for 11 nodes"),
        (rows(&|_| "nan".into()), "not finite"),
        (rows(&|i| format!("{} {} 0", points[i][0] + 0.01, points[i][1])), "no value at the node"),
    ] {
        assert!(on_mesh(text).unwrap_err().message().contains(cause), "{cause}");
    }
}
