//! Writes triangles and their data as VTU.

use base64::{Engine, engine::general_purpose::STANDARD};

use crate::report::escape;

/// Values at the points or on the triangles.
pub(crate) struct Array<'a> {
    pub name: &'a str,
    /// Vectors of two get a third, as viewers need.
    pub components: usize,
    pub values: &'a [f64],
}

/// The doubles are stored bit for bit.
pub(crate) fn write(
    points: &[[f64; 2]],
    triangles: &[[u32; 3]],
    point_data: &[Array],
    cell_data: &[Array],
) -> String {
    const TRIANGLE: u8 = 5;
    let mut xml = format!(
        "<?xml version=\"1.0\"?>\n\
         <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n\
         <UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
        points.len(),
        triangles.len()
    );
    doubles(&mut xml, &Array { name: "Points", components: 2, values: points.as_flattened() });
    xml += "</Points>\n<Cells>\n";
    let ends = (1..=triangles.len() as u32).map(|count| 3 * count);
    numbers(
        &mut xml,
        "type=\"Int32\" Name=\"connectivity\"",
        triangles.as_flattened().iter().map(|node| node.to_le_bytes()),
    );
    numbers(&mut xml, "type=\"Int32\" Name=\"offsets\"", ends.map(u32::to_le_bytes));
    numbers(&mut xml, "type=\"UInt8\" Name=\"types\"", triangles.iter().map(|_| [TRIANGLE]));
    xml += "</Cells>\n";
    for (section, arrays) in [("PointData", point_data), ("CellData", cell_data)] {
        if !arrays.is_empty() {
            xml += &format!("<{section}>\n");
            arrays.iter().for_each(|array| doubles(&mut xml, array));
            xml += &format!("</{section}>\n");
        }
    }
    xml + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"
}

fn doubles(xml: &mut String, array: &Array) {
    let padding = (array.components == 2).then_some(&0.0);
    let mut attributes = format!("type=\"Float64\" Name=\"{}\"", escape::xml(array.name));
    if array.components > 1 {
        attributes += &format!(" NumberOfComponents=\"{}\"", array.components.max(3));
    }
    let values = array.values.chunks(array.components).flat_map(|tuple| tuple.iter().chain(padding));
    numbers(xml, &attributes, values.map(|value| value.to_le_bytes()));
}

fn numbers<const N: usize>(xml: &mut String, attributes: &str, values: impl Iterator<Item = [u8; N]>) {
    let mut bytes = vec![0; size_of::<u64>()];
    values.for_each(|value| bytes.extend(value));
    let length = (bytes.len() - size_of::<u64>()) as u64;
    bytes[..size_of::<u64>()].copy_from_slice(&length.to_le_bytes());
    *xml += &format!("<DataArray {attributes} format=\"binary\">");
    STANDARD.encode_string(bytes, xml);
    *xml += "</DataArray>\n";
}
