//! Single domains of each kind whose moduli are known.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::common::{assert_holds, ends, json};
use crate::{assert_modulus, by_cross_ratio, elliptic_ratio, file, half_plane, marked, solved};

const L_SHAPE: &str = "-1,3 -1,1 -1,-1 1,-1 3,-1 3,1 1,1 1,3";
const TANGENT_CIRCLES: &str = "[1, 0], { arc = [0.4, 0.2] }, [0, 1], { arc = [-0.4, 0.2] }, \
    [-1, 0], { arc = [-0.4, -0.2] }, [0, -1], { arc = [0.4, -0.2] }";

fn circle(centre: f64, radius: f64) -> String {
    format!(
        r#"["{centre}+{radius}", 0], {{ arc = [{centre}, {radius}] }},
        ["{centre}-{radius}", 0], {{ arc = [{centre}, -{radius}] }}"#
    )
}

/// Gaier; Hakula, Rasila and Vuorinen; and closed forms.
#[test]
fn published_polygons_to_twelve_digits() {
    for (polygon, marks, value) in [
        ("0,0 0.5,0 1,0 1,0.5 0.5,0.5 0.5,1 0,1", "6,2,4,5", 1.279261571171006),
        (L_SHAPE, "1,3,5,6", 0.5773502691896258),
        (L_SHAPE, "1,3,5,7", 1.0),
        (L_SHAPE, "8,1,3,6", 0.585079688651567),
        ("0,0 1,0 7,5 -1,2", "1,2,3,4", 0.8522490786303063),
        ("0,0 1,0 8,3 -1,1", "1,2,3,4", 1.391722047907712),
        ("0,0 1,0 5,5 -3,1", "1,2,3,4", 0.9982911422052502),
        ("0,0 1,0 2,1 1,1", "1,2,3,4", 0.6396307855855032),
        ("0,0 1,0 1,1.5 0,0.5", "1,2,3,4", 1.287095026931575),
        ("0,0 1,0 1,20 0,19", "1,2,3,4", 0.05186892987031864),
    ] {
        let result = json(&["modulus", "--polygon", polygon, "--marked", marks, "--digits", "12"]);
        assert_holds(&result["modulus"], value, 1e-15 * value);
        assert_holds(&result["conjugate"], 1.0 / value, 1e-15 / value);
        let (lo, hi) = ends(&result["modulus"]);
        assert!(hi - lo <= 1e-12 * hi, "{polygon}");
    }
}

#[test]
fn the_examples_to_ten_digits() {
    for (name, key, value) in [
        ("gaier", "modulus", 1.279261571171006),
        ("two-sheets", "modulus", 1.0),
        ("half-plane", "modulus", 0.781700961348056),
        ("half-ellipse", "modulus", 1.539330225920196),
        ("half-ellipse-prime", "modulus", 1.839350256861127),
        ("tangent-circles", "modulus", 1.0),
        ("square-ring", "capacity", 10.23409256936805),
    ] {
        let result = json(&["modulus", &format!("data/modulus/{name}.toml"), "--digits", "10"]);
        assert_holds(&result[key], value, 1e-15 * value);
    }
}

#[test]
fn crowding_does_not_hurt() {
    // The modulus of a long trapezoid with an angle of 45° is its longer side less 1/2 + log(2)/π.
    assert_modulus(&file("[0, 0], [1000, 0], [999, 1], [0, 1]", ""), 10, 999.5 - 2f64.ln() / PI);
    assert_modulus(&file("[0, 0], [1, 0], [1, 1e6], [0, 1e6]", ""), 8, 1e-6);
    for gap in [1e-6, 1e-20] {
        let outline = format!("[-1, 0], [0, 0], [{gap:e}, 0], [1, 0], {{ infinity = [[1, 0], [-1, 0]] }}");
        assert_modulus(&marked(&outline, [1, 2, 3, 4]), 8, half_plane([-1.0, 0.0, gap, 1.0]));
    }
    let disc =
        ["-0.5005", "-0.4995", "0.4995", "0.5005"].iter().zip([-0.5, 0.0, 0.5, 1.0]).map(|(t, between)| {
            format!(
                r#"["cos({t}*pi)", "sin({t}*pi)"], {{ arc = ["cos({between}*pi)", "sin({between}*pi)"] }}"#
            )
        });
    let value = elliptic_ratio((0.0005 * PI).sin().powi(2), (0.0005 * PI).cos().powi(2));
    assert_modulus(&file(&disc.collect::<Vec<_>>().join(", "), ""), 8, value);
}

#[test]
fn a_symmetric_polygon_of_200_vertices() {
    let vertex = |i: i32| {
        let radius = 1.0 - 0.03 * f64::from((i - 100).pow(2) % 7);
        format!(r#"["{radius}*cos({i}*pi/100)", "{radius}*sin({i}*pi/100)"]"#)
    };
    assert_modulus(&marked(&(0..200).map(vertex).collect::<Vec<_>>().join(", "), [1, 38, 101, 164]), 8, 1.0);
}

#[test]
fn slits() {
    // √(z² + 1) opens the slit from 0 to i.
    let slit = "[0, 0], [0, 0.6], [0, 1], [0, 0], [0.75, 0], { infinity = [[1, 0], [-1, 0]] }";
    assert_modulus(&marked(slit, [2, 3, 4, 5]), 10, half_plane([-0.8, 0.0, 1.0, 1.25]));
    // A Möbius map takes the outside of an arc to that of a segment, which √ opens.
    let arc = "[1, 0], { arc = [0.8, 0.6] }, [0, 1], { arc = [-0.8, 0.6] }, \
        [-1, 0], { arc = [-0.8, 0.6] }, [0, 1], { arc = [0.8, 0.6] }";
    assert_modulus(&file(arc, "exterior = true"), 8, 1.0);
}

#[test]
fn unbounded_domains() {
    let strip =
        "[0, 0], [1, 0], { infinity = [[1, 0], [1, 0]] }, [2, 1], [0, 1], { infinity = [[-1, 0], [-1, 0]] }";
    assert_modulus(&marked(strip, [1, 2, 4, 5]), 10, half_plane([1.0, PI.exp(), -(2.0 * PI).exp(), -1.0]));
    let half_strip = "[0, 1], [0, 0], [1, 0], { infinity = [[1, 0], [1, 0]] }";
    assert_modulus(&file(half_strip, ""), 10, elliptic_ratio(2.0, PI.cosh() - 1.0));
    // The rays of this one meet at no point from which both are spokes.
    let outside = "[0, 0], [0, 0.5], [0, 1], { infinity = [[1, 0], [1, 0]] }";
    assert_modulus(&file(outside, ""), 10, 1.0);
}

#[test]
fn exteriors() {
    assert_modulus(&file("[0, 0], [1, 0], [1, 1], [0, 1]", "exterior = true"), 10, 1.0);
    // Duren and Pfaltzgraff: for k = 1/2 the sides are as 2(E − (1 − k)K) to E′ − kK′.
    let (k, e, k_dual, e_dual) =
        (1.685750354812596, 1.4674622093394272, 2.1565156474996434, 1.2110560275684594);
    let height = 2.0 * (e - 0.5 * k) / (e_dual - 0.5 * k_dual);
    let rectangle = format!("[0, 0], [1, 0], [1, {height}], [0, {height}]");
    assert_modulus(&file(&rectangle, "exterior = true"), 10, k_dual / (2.0 * k));
    let segment = "[-1, 0], [0.5, 0], [1, 0], [0, 0]";
    let value = by_cross_ratio([PI, PI / 3.0, 0.0, -FRAC_PI_2], |a, b| ((a - b) / 2.0).sin().abs());
    assert_modulus(&file(segment, "exterior = true"), 10, value);
}

#[test]
fn rings() {
    let ring = |outer: &str, hole: &str| file(outer, &format!("holes = [[{hole}]]"));
    let squares =
        ring("[-1, -1], [1, -1], [1, 1], [-1, 1]", "[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]");
    assert_modulus(&squares, 12, 2.0 * PI / 2.8397774190522366);
    // A hole must be turned the right way, however small it is.
    assert_modulus(&ring(&circle(0.0, 1.0), &circle(0.0, 1e-21)), 3, 1e21f64.ln());
    // Grötzsch's ring, and its image under (z + i/2)/(1 − iz/2).
    let through = "{ arc = ['12/65', '34/65'] }";
    let arc = format!("[0, 0.5], {through}, ['6/17', '10/17'], {through}");
    assert_modulus(&ring(&circle(0.0, 1.0), &arc), 6, FRAC_PI_2 * elliptic_ratio(0.75, 0.25));
    assert_modulus(&ring(&circle(0.0, 1.0), "[0, 0], [0.5, 0]"), 8, FRAC_PI_2 * elliptic_ratio(0.75, 0.25));
    let ellipse = r#"[5, 0], { curve = ["5*cos(t)", "4*sin(t)"], t = [0, "2*pi"] }"#;
    assert_modulus(&ring(ellipse, "[-3, 0], [3, 0]"), 8, 3f64.ln());
    let two_discs = ring(&circle(-2.0, 1.0), &circle(2.0, 1.0)) + "exterior = true";
    assert_modulus(&two_discs, 6, 2.0 * 2f64.acosh());
    // Teichmüller's ring.
    let rays = "[3, 0], { infinity = [[1, 0], [1, 0]] }";
    assert_modulus(&ring(rays, "[-1, 0], [0, 0]"), 10, PI * elliptic_ratio(0.75, 0.25));
}

#[test]
fn cusps() {
    assert_modulus(&file(TANGENT_CIRCLES, "exterior = true"), 6, 1.0);
    let quarter = |i| format!(r#"{{ curve = ["cos(t)^3", "sin(t)^3"], t = ["{i}*pi/2", "({i}+1)*pi/2"] }}"#);
    let [a, b, c, d] = [0, 1, 2, 3].map(quarter);
    assert_modulus(&file(&format!("[1, 0], {a}, [0, 1], {b}, [-1, 0], {c}, [0, -1], {d}"), ""), 8, 1.0);
    let horn = "[-1, 0], [0, 0], [1, 0], { curve = ['(1-t)^1.5', 't'], t = [0, 1] }, [0, 1], \
        { curve = ['-(1-t)^1.5', 't'], t = [1, 0] }";
    assert_modulus(&file(horn, ""), 8, 1.0);
    // The cardioid is the image of the unit disc under (z + 1)².
    let angles = [0.0, 1.0, PI, 4.0];
    let texts = ["0", "1", "pi", "4", "2*pi"];
    let point = |t: &str| format!(r#"["2*cos({t})+cos(2*{t})+1", "2*sin({t})+sin(2*{t})"]"#);
    let side = |t: &[&str]| format!("{}, {{ curve = {}, t = {t:?} }}", point(t[0]), point("t"));
    let cardioid: Vec<_> = texts.windows(2).map(side).collect();
    assert_modulus(
        &file(&cardioid.join(", "), ""),
        8,
        by_cross_ratio(angles, |a, b| ((a - b) / 2.0).sin().abs()),
    );
    // Inversion takes the space between two touching circles to a strip of width 1/2.
    let horn = "[0, 0], { arc = [0.4, -0.8] }, [1, -1], { arc = [1.6, -0.8] }, [2, 0], [1, 0], { arc = [0.2, -0.4] }";
    assert_modulus(&file(horn, ""), 8, elliptic_ratio(2.0, PI.cosh() - 1.0));
}

#[test]
fn glued_sheets() {
    let sheets = |outlines: &[&str], modulus: &str| {
        let sheet = |(name, outline)| format!("[[sheet]]\nname = \"{name}\"\noutline = [{outline}]\n");
        ('a'..).zip(outlines).map(sheet).collect::<String>() + "[modulus]\n" + modulus
    };
    let halves = sheets(
        &[
            "[0, 0], [1, 0], { arc = [1.3, 1] }, [1, 2], [0, 2]",
            "[1, 0], [3, 0], [3, 2], [1, 2], { arc = [1.3, 1] }",
        ],
        r#"glue = [["a:2", "b:4"]]
        marked = ["a:1", "b:2", "b:3", "a:4"]"#,
    );
    assert_modulus(&halves, 8, 1.5);
    // Three discs round a branch point, which the cube root makes one.
    let disc = "[0, 0], [1, 0], { arc = [0, 1] }, [-1, 0], { arc = [0, -1] }, [1, 0]";
    let branched = sheets(
        &[disc; 3],
        r#"glue = [["a:4", "b:1"], ["b:4", "c:1"], ["c:4", "a:1"]]
        marked = ["a:2", "a:3", "b:3", "c:2"]"#,
    );
    assert_modulus(
        &branched,
        6,
        by_cross_ratio([0.0, 1.0, 3.0, 4.0], |a, b| ((a - b) * PI / 6.0).sin().abs()),
    );
    // A plane and a half plane, glued along a ray: a wedge of angle 3π.
    let wedge = sheets(
        &[
            "[0, 0], [1, 0], [8, 0], { infinity = [[1, 0], [1, 0]] }",
            "[0, 0], { infinity = [[1, 0], [-1, 0]] }, [-27, 0]",
        ],
        r#"glue = [["a:4", "b:1"]]
        marked = ["b:3", "a:1", "a:2", "a:3"]"#,
    );
    assert_modulus(&wedge, 10, half_plane([-3.0, 0.0, 1.0, 2.0]));
}

/// The image of a quadrilateral under 1/z has arcs for sides.
#[test]
fn inversion_and_reversal_keep_the_modulus() {
    let vertices = [[1.0, 1.0], [3.0, 0.5], [4.0, 3.0], [1.5, 2.0]];
    let inverse = |[x, y]: [f64; 2]| format!(r#"["{x}/({x}^2+{y}^2)", "-{y}/({x}^2+{y}^2)"]"#);
    let arc = |i: usize| {
        let middle = [0, 1].map(|axis| f64::midpoint(vertices[i][axis], vertices[(i + 1) % 4][axis]));
        format!("{}, {{ arc = {} }}", inverse(vertices[i]), inverse(middle))
    };
    let list = |order: [usize; 4]| order.map(|i| format!("{:?}", vertices[i])).join(", ");
    let first = solved(&file(&list([0, 1, 2, 3]), ""), 12).modulus;
    for other in [
        file(&[0, 1, 2, 3].map(arc).join(", "), ""),
        file(&list([3, 2, 1, 0]), ""),
        marked(&list([0, 1, 2, 3]), [2, 1, 4, 3]),
        marked(&list([1, 2, 3, 0]), [2, 3, 4, 1]),
    ] {
        let other = solved(&other, 10).modulus;
        assert!(first.lo() <= other.hi() && other.lo() <= first.hi(), "{first} and {other}");
    }
}
