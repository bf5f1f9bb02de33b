//! Seeded random triangles, through the library.

use errconst::constants::Constant::{self, *};
use errconst::constants::{Row, Triangle, table};
use errconst::{Enclosure, Number};

fn number(text: impl ToString) -> Number {
    text.to_string().parse().unwrap()
}

fn row(triangle: Triangle, constants: &[Constant], digits: u32) -> Row {
    let mut table = table(&[triangle], constants, digits).unwrap();
    assert!(table.reached, "{:?}", table.notes);
    table.rows.remove(0)
}

fn polar(alpha: &str, theta: &str, h: &str) -> Triangle {
    Triangle::with_size(number(alpha), theta.parse().unwrap(), number(h)).unwrap()
}

/// Whether `a` times `factor` may be the same number as `b`.
fn agree(a: &Enclosure, factor: f64, b: &Enclosure) -> bool {
    a.lo() * factor <= b.hi() * (1.0 + 1e-14) && b.lo() <= a.hi() * factor * (1.0 + 1e-14)
}

fn relations(cases: usize) {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..cases {
        let (alpha, theta) =
            (format!("{:.3e}", 10f64.powf(-4.0 * random.f64().powi(3))), format!("{}deg", random.u8(1..180)));
        let c = row(polar(&alpha, &theta, "1"), &Constant::ALL, 4).constants;
        for (small, large) in [
            (C4, C0),
            (CL1, CF),
            (CF, C6),
            (C123, C12),
            (C12, C1),
            (C12, C2),
            (C123, C3),
            (C0, C3),
            (C4, CL1),
        ] {
            assert!(c[&small].lo() <= c[&large].hi(), "{small} ≤ {large} at {alpha}, {theta}");
        }
        assert!(c[&C5].lo() <= c[&C4].hi() * c[&C123].hi());

        // Swapping A and B, at a very different size.
        let exponent = [-150, -3, 150][random.usize(..3)];
        let swapped =
            row(polar(&format!("1/{alpha}"), &theta, &format!("{alpha}*1e{exponent}")), &Constant::ALL, 3)
                .constants;
        for constant in Constant::ALL {
            let power = match constant {
                B => 0,
                C5 | CL0 => 2,
                _ => 1,
            };
            let partner =
                [(C1, C2), (C2, C1)].iter().find(|pair| pair.0 == constant).map_or(constant, |pair| pair.1);
            let factor = format!("1e{}", exponent * power).parse().unwrap();
            assert!(agree(&c[&constant], factor, &swapped[&partner]), "{constant} at {alpha}, {theta}");
        }
    }
}

/// Right isosceles and equilateral triangles anywhere, turned, scaled and listed in any order.
fn known_shapes(cases: usize) {
    let mut random = fastrand::Rng::with_seed(12);
    let (pi, c1) = (std::f64::consts::PI, 0.492_912_451_754_907_6);
    for _ in 0..cases {
        let (angle, known) = match random.bool() {
            true => (
                "pi/2",
                vec![(C0, 1.0 / pi), (C1, c1), (C2, c1), (C3, c1 / 2f64.sqrt()), (C12, c1 / 2.0), (C6, c1)],
            ),
            false => ("pi/3", vec![(C0, 0.75 / pi)]),
        };
        let (size, turn) = (format!("{}e{}", random.u8(1..), random.i32(-150..=150)), random.f64() * 7.0);
        let origin = format!("{size}*1e{}", random.u8(..40));
        let vertex = |length: &str, angle: &str| {
            ["cos", "sin"].map(|f| number(format!("{origin}+{length}*{f}({turn}+{angle})")))
        };
        let mut vertices = [vertex("0", "0"), vertex(&size, "0"), vertex(&size, angle)];
        random.shuffle(&mut vertices);
        let constants: Vec<Constant> = known.iter().map(|pair| pair.0).collect();
        let row = row(Triangle::from_vertices(vertices).unwrap(), &constants, random.u32(1..=12));
        for (constant, value) in known {
            let (found, truth) = (&row.constants[&constant], value * size.parse::<f64>().unwrap());
            assert!(
                found.lo() <= truth * (1.0 + 1e-15) && truth <= found.hi() * (1.0 + 1e-15),
                "{constant}: {found}, {truth}"
            );
        }
    }
}

#[test]
fn random_triangles_keep_the_relations() {
    relations(10);
}

#[test]
fn known_shapes_are_found_in_any_position() {
    known_shapes(20);
}

#[test]
fn naming_the_vertices_otherwise_permutes_the_edges() {
    // The 3-4-5 triangle, with O at the right angle and then at the sharpest one.
    let first = row(polar("3/4", "90deg", "4"), &Constant::ALL, 6).constants;
    let second = row(polar("5/4", "atan(3/4)", "4"), &Constant::ALL, 6).constants;
    let same = [C0, C1, C123, C4, C5, CF, CL0, CL1, B].map(|constant| (constant, constant));
    for (a, b) in same.into_iter().chain([(C2, C3), (C3, C2)]) {
        assert!(agree(&first[&a], 1.0, &second[&b]), "{a}");
    }
    assert!(!agree(&first[&C12], 1.0, &second[&C12]));
    let vertices = [[4, 0], [0, 3], [0, 0]].map(|vertex| vertex.map(Number::from));
    let standard = row(Triangle::from_vertices(vertices).unwrap(), &[C1, C7], 6);
    assert_eq!(standard.labels, Some([3, 1, 2]));
    assert!([C1, C7].iter().all(|constant| agree(&standard.constants[constant], 1.0, &first[constant])));
}

#[test]
#[ignore = "minutes"]
fn thousands_of_triangles() {
    relations(1000);
    known_shapes(2000);
}
