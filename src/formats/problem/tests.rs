use super::*;
use crate::geometry::outline::{Outline, Side};

fn outline(text: &str) -> Result<Outline> {
    ProblemFile::parse(Path::new("p.toml"), text.into())?.outline(&[])
}

#[test]
fn numbers_are_exact_and_survive_a_certificate() {
    let text = "[domain]\noutline = [[0.1, 0x10], [1_000.5, -1e-400], { arc = [\"sqrt(2)\", 3] }, [0, 5], \
                { curve = [\"t\", \"t^2\"], t = [0, \"pi\"] }]\nholes = [[[1, 1], [2, 1], [1, 2], [1, 1]]]";
    let read = outline(text).unwrap();
    assert_eq!(read.boundary.vertices[0], ["1/10".parse().unwrap(), 16.into()]);
    assert_eq!(read.boundary.vertices[1], ["2001/2".parse().unwrap(), "-1/10^400".parse().unwrap()]);
    assert!(matches!(read.boundary.sides[..], [Side::Straight, Side::Arc { .. }, Side::Curve { .. }]));
    assert_eq!(read.side_count(), 6);
    let json = serde_json::to_string(&read).unwrap();
    assert!(json.contains(r#"["0.1","16"]"#), "{json}");
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Outline>(&json).unwrap()).unwrap(), json);
}

#[test]
fn errors_name_place_and_cause() {
    for (text, place, cause) in [
        ("[domain]\noutlin = []", "2:1", "did you mean `outline`"),
        ("[domian]", "1:2", "did you mean `domain`"),
        ("schema = 2", "1:10", "schema 1"),
        ("[domain]\noutline = [[0, 0], [1/2, 0]]", "2:21", "in quotes"),
        ("[domain]\noutline = [[0, 0], [1, nan], [0, 1]]", "2:24", "not a finite number"),
        ("[domain]\noutline = [[0, 0], [1, 0, 0], [0, 1]]", "2:20", "a pair"),
        ("[domain]\noutline = [[0, 0], [1, 0], [1.0, 0], [0, 1]]", "2:20", "vertices 2 and 3"),
        ("[domain]\noutline = [{ arc = [0, 1] }]", "2:12", "follow the vertex"),
        (
            "[domain]\noutline = [[0, 0], [9, 0], [0, 9]]\nholes = [[1, 1], [2, 1]]",
            "3:10",
            "list of outlines",
        ),
    ] {
        let error = outline(text).unwrap_err().to_string();
        assert!(error.contains(&format!("p.toml:{place}")) && error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn deep_nesting_is_an_error() {
    assert!(outline(&format!("title = {}", "[".repeat(100_000))).is_err());
    assert!(outline(&format!("title{} = 1", ".a".repeat(100_000))).is_err());
}
