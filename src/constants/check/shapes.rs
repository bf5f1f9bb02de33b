//! A family of triangles in standard form, and the proof that a shape is in it or not.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Triangle;
use super::atlas::STANDARD;
use super::covering::Cell;
use super::transfer::Region;
use crate::arith::{Interval, Real, Ring};
use crate::{Angle, Error, Number, Result};

/// The triangles in standard form that keep some limits. The default is all of them.
///
/// In standard form 0 < α ≤ 1, θ is the largest angle, and h is the middle edge.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Family {
    /// The least and the largest α.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alpha: Option<[Number; 2]>,
    /// The least and the largest θ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub theta: Option<[Angle; 2]>,
    /// No angle is smaller.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_angle: Option<Angle>,
    /// No angle is larger.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_angle: Option<Angle>,
}

/// The length that is taken as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Per {
    /// The middle edge.
    #[default]
    H,
    /// The longest edge.
    Diameter,
}

/// One triangle of a family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Member {
    pub alpha: Number,
    pub theta: Angle,
}

/// A family whose limits are in order, with their enclosures. Angles are in radians.
pub(crate) struct Limits {
    pub family: Family,
    per: Per,
    pub alpha: [Interval; 2],
    pub theta: [Interval; 2],
    pub min_angle: Interval,
    /// The sine and cosine of the two limits of θ, and of the least angle.
    turns: [[Interval; 2]; 3],
}

fn at_most(a: &Number, b: &Number) -> bool {
    matches!(a.compare(b), Some(Less | Equal))
}

impl Family {
    fn upper_angles(&self) -> impl Iterator<Item = &Angle> {
        self.theta.iter().map(|[_, high]| high).chain(&self.max_angle)
    }

    fn validate(&self) -> Result<()> {
        let (zero, pi) = (Number::from(0), Number::pi_times(1, 1)?);
        let thetas = self.theta.iter().flatten().map(|angle| ("--theta", angle));
        let extremes = [("--min-angle", &self.min_angle), ("--max-angle", &self.max_angle)];
        for (flag, angle) in
            thetas.chain(extremes.into_iter().filter_map(|(flag, angle)| Some((flag, angle.as_ref()?))))
        {
            if !(at_most(&zero, angle.radians()) && at_most(angle.radians(), &pi)) {
                let message = format!("an angle must lie between 0 and π (180°), and is {angle}");
                return Err(Error::input(message).at(flag).help("give the unit, as in `5deg` or `1.5rad`"));
            }
        }
        let reversed = |flag| {
            Error::input("the range is reversed").at(flag).help("write the lower end first, as in 0.5..1")
        };
        match (&self.alpha, &self.theta) {
            (Some([low, _]), _) if !at_most(&zero, low) => {
                Err(Error::input("alpha cannot be negative").at("--alpha"))
            }
            (Some([low, high]), _) if low.compare(high) == Some(Greater) => Err(reversed("--alpha")),
            (_, Some([low, high])) if low.radians().compare(high.radians()) == Some(Greater) => {
                Err(reversed("--theta"))
            }
            _ => Ok(()),
        }
    }
}

impl Limits {
    pub fn new(family: &Family, per: Per) -> Result<Self> {
        family.validate()?;
        let radians = |angle: &Angle| angle.radians().interval();
        let alpha = family.alpha.as_ref().map_or([Interval::ZERO, Interval::ONE], |[low, high]| {
            [low.interval(), high.interval().minimum(&Interval::ONE)]
        });
        let min_angle = family.min_angle.as_ref().map_or(Interval::ZERO, radians);
        let least = family
            .theta
            .as_ref()
            .map_or(Interval::ZERO, |[low, _]| radians(low))
            .maximum(&(Interval::PI / 3.0));
        let largest = family
            .upper_angles()
            .map(radians)
            .fold(Interval::PI - min_angle * 2.0, |a, b| a.minimum(&b))
            .nonnegative();
        let turns = [least, largest, min_angle].map(|angle| [angle.sin(), angle.cos()]);
        Ok(Self { family: family.clone(), per, alpha, theta: [least, largest], min_angle, turns })
    }

    /// Whether it is proved that no limit keeps θ away from π.
    pub fn reaches_flat(&self) -> bool {
        let is_pi = |angle: &Angle| angle.radians().expr().multiple_of_pi().is_some_and(|turns| turns == 1);
        self.family.upper_angles().all(is_pi)
            && self.family.min_angle.iter().all(|angle| angle.radians().sign() == Some(Equal))
    }

    fn scaled(&self, left: Interval, height: Interval, sine: Interval) -> Region {
        let mut region = Region { left, height, sine, base: Interval::ONE };
        if self.per == Per::H {
            region.base = region.squares()[0].sqrt().recip();
        }
        region
    }

    /// Holds the members in a cell; `None` if it is proved that there are none.
    pub fn region(&self, &Cell { left, height, .. }: &Cell) -> Option<Region> {
        let mut region = self.scaled(left, height, Interval::new(0.0, 1.0));
        let ([oa, ob], dot) = (region.squares(), left * (left + 1.0) + height.sqr());
        // OA·OB·sin(limit − θ)
        let short_of = |[sine, cosine]: [Interval; 2]| dot * sine - height * cosine;
        let [least, largest, [sine, cosine]] = self.turns;
        let excesses = [
            left * (left + 2.0) + height.sqr(),
            // The largest angle is at least acos(α/2).
            self.alpha[0].maximum(&(largest[1] * 2.0)).sqr() * oa - ob,
            ob - self.alpha[1].sqr() * oa,
            short_of(least),
            -short_of(largest),
            (left + 1.0) * sine - height * cosine,
        ];
        if excesses.iter().any(|excess| excess.lo() > 0.0) {
            return None;
        }
        // The sine is concave, so it is least at a limit of θ. `max` skips an undefined quotient.
        let in_cell = (height / (oa * ob).sqrt()).lo();
        // In standard form cos θ ≤ α/2.
        let upright = (1.0 - ob / oa / 4.0).nonnegative().sqrt().lo().max(least[0].lo());
        region.sine = Interval::new(upright.min(largest[0].lo()).max(in_cell).clamp(0.0, 1.0), 1.0);
        Some(region)
    }

    /// The region of one triangle, which is proved to belong to the family.
    pub fn member(&self, Member { alpha, theta }: &Member) -> Result<Region> {
        let (family, radians, one) = (&self.family, theta.radians(), Number::from(1));
        let measures = Triangle::new(alpha.clone(), theta.clone())?.measures()?;
        let (frame, _) = measures.frame(STANDARD)?;
        // An isosceles triangle can meet its limits exactly, so it is compared by its angles.
        let is_isosceles = alpha.compare(&one) == Some(Equal);
        let standard = if is_isosceles {
            at_most(&Number::pi_times(1, 3)?, radians)
        } else {
            at_most(alpha, &one) && measures.squares[2].lo() > measures.squares[0].hi()
        };
        let fat = match &family.min_angle {
            None => true,
            Some(least) if is_isosceles => at_most(radians, &Number::formula("pi-2*a", &[least.radians()])?),
            Some(least) => frame.height.atan2(&frame.right()).lo() >= least.radians().big(256).hi(),
        };
        let in_ranges = family.alpha.iter().all(|[low, high]| at_most(low, alpha) && at_most(alpha, high))
            && family.theta.iter().all(|[low, _]| at_most(low.radians(), radians))
            && family.upper_angles().all(|high| at_most(radians, high.radians()));
        if !(standard && fat && in_ranges) {
            return Err(Error::refused(
                "the triangle of the lower bound is not proved to belong to the family",
            ));
        }
        Ok(self.scaled(frame.left.range(), frame.height.range(), radians.big(256).sin().range()))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let limits = [
            self.alpha.as_ref().map(|[low, high]| format!("{low} ≤ α ≤ {high}")),
            self.theta.as_ref().map(|[low, high]| format!("{low} ≤ θ ≤ {high}")),
            self.min_angle.as_ref().map(|angle| format!("no angle below {angle}")),
            self.max_angle.as_ref().map(|angle| format!("no angle above {angle}")),
        ];
        match limits.into_iter().flatten().collect::<Vec<_>>().join(", ") {
            text if text.is_empty() => f.write_str("all triangles"),
            text => write!(f, "the triangles with {text}"),
        }
    }
}
