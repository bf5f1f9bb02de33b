//! Families and elements, against plain trigonometry.

use fastrand::Rng;

use super::super::bounds::{Element, bins};
use super::super::covering::Cell;
use super::super::shapes::{Family, Limits, Member, Per};
use super::super::transfer::{Known, Region};
use super::super::{Triangle, atlas};
use crate::arith::{Ball, Interval, Real};
use crate::constants::Constant::{B, CL1};

/// The left end and height of the frame, sin θ and the base, for h = 1.
fn standard_form(alpha: f64, theta: f64) -> [f64; 4] {
    let (sine, cosine) = theta.sin_cos();
    let square = 1.0 + alpha * (alpha - 2.0 * cosine);
    [alpha * (cosine - alpha) / square, alpha * sine / square, sine, square.sqrt()]
}

fn holds(region: &Region, form: [f64; 4]) -> bool {
    let parts = [region.left, region.height, region.sine, region.base];
    parts.into_iter().zip(form).all(|(part, x)| part.lo() - 1e-9 <= x && x <= part.hi() + 1e-9)
}

#[test]
fn a_family_has_its_members_and_no_others() {
    let (mut random, mut members) = (Rng::with_seed(3), 0);
    for _ in 0..1500 {
        let (alphas, thetas) =
            ([random.u8(0..50), random.u8(50..120)], [random.u8(40..90), random.u8(90..=180)]);
        let (least, largest) = (random.u8(0..40), random.u8(70..=180));
        let angle = |degrees: u8| format!("{degrees}deg").parse().unwrap();
        let family = Family {
            alpha: Some(alphas.map(|percent| format!("{percent}/100").parse().unwrap())),
            theta: Some(thetas.map(angle)),
            min_angle: Some(angle(least)),
            max_angle: Some(angle(largest)),
        };
        let limits = Limits::new(&family, Per::H).unwrap();
        assert_eq!(limits.reaches_flat(), (least, thetas[1], largest) == (0, 180, 180));
        let (alpha, degrees) =
            (if random.u8(..4) == 0 { 1.0 } else { 1.1 * random.f64() }, 50.0 + 110.0 * random.f64());
        let (theta, form) = (degrees.to_radians(), standard_form(alpha, degrees.to_radians()));
        let belongs = (2.0 * theta.cos()..=1.0).contains(&alpha)
            && (f64::from(alphas[0])..=f64::from(alphas[1])).contains(&(100.0 * alpha))
            && (f64::from(thetas[0])..=f64::from(thetas[1].min(largest))).contains(&degrees)
            && form[1].atan2(form[0] + 1.0).to_degrees() >= f64::from(least);
        let member = Member {
            alpha: alpha.to_string().parse().unwrap(),
            theta: format!("{degrees}deg").parse().unwrap(),
        };
        assert_eq!(
            limits.member(&member).is_ok_and(|region| holds(&region, form)),
            belongs,
            "{family} {member:?}"
        );
        if belongs {
            let reach = Interval::new(-random.f64(), random.f64()) * 0.01f64.powf(random.f64()) * 0.5;
            let Cell { path, left, height } = Cell::whole();
            let cell = Cell {
                path,
                left: left.intersect(form[0] + reach),
                height: height.intersect(form[1] + reach),
            };
            assert!(holds(&limits.region(&cell).unwrap(), form), "{family} {member:?}");
            members += 1;
        }
    }
    assert!(members > 100);
    assert!(
        Limits::new(&Family { max_angle: "pi".parse().ok(), ..Family::default() }, Per::H)
            .unwrap()
            .reaches_flat()
    );
}

#[test]
fn each_element_lies_in_its_bin() {
    let mut random = Rng::with_seed(4);
    let shape = |_| {
        let alpha = 0.001f64.powf(random.f64());
        let theta = (alpha / 2.0).acos().max(std::f64::consts::PI * (1.0 - 1e-11f64.powf(random.f64())));
        let (turn, start) = (7.0 * random.f64(), random.usize(..3));
        let mut vertices =
            [(0.0, 0.0), (1.0, turn), (alpha, turn + theta)].map(|(r, t)| [r * t.cos(), r * t.sin()]);
        vertices.rotate_left(start);
        (vertices, standard_form(alpha, theta))
    };
    let shapes: Vec<_> = (0..9000).map(shape).collect();
    let element = |index: usize| Element::new(shapes[index].0.map(|vertex| vertex.map(Ball::point)));
    let all = bins(shapes.len(), &element);
    for (index, (_, form)) in shapes.iter().enumerate() {
        let own = bins(1, &|_| element(index))[0];
        let bin = &all[all.binary_search_by_key(&own.key, |bin| bin.key).unwrap()];
        assert!(holds(&own.region, *form) && holds(&bin.region, *form), "{form:?} {:?}", own.region);
        assert!(own.region.height.width() < 1e-6 * own.region.height.hi());
    }
}

#[test]
fn vertices_give_the_frame_wherever_they_lie() {
    // Edges 5, √10 and √5, far from the origin.
    let vertices =
        [["1e60+2", "1"], ["1e60+5", "5"], ["1e60+4", "2"]].map(|at| at.map(|x| x.parse().unwrap()));
    let (frame, _) =
        Triangle::from_vertices(vertices).unwrap().measures().unwrap().frame(atlas::STANDARD).unwrap();
    assert!((frame.height.range() * 5.0).contains(1.0) && frame.height.range().width() < 1e-15);
    assert!((frame.left.range() * 5.0).contains(-2.0));
}

#[test]
fn b_is_cl1_times_the_sine_of_the_least_angle() {
    let region = Region { left: (-0.25).into(), height: 0.5.into(), sine: Interval::ONE, base: 3.0.into() };
    let known = [Known { constant: CL1, at: [-0.25, 0.5], eigenvalue: 0.13.into() }];
    assert!([region.lower(B, &known), region.upper(B, &known)].iter().all(|b| (b - 0.04).abs() < 1e-14));
    // Here the first-order law of CL1 has no bound.
    assert!(Region { height: Interval::new(0.0, 0.5), ..region }.upper(B, &known) < 0.06);
}
