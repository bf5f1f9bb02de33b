//! The data of a problem in the units of its shape, sorted by side and region.

use super::shape::Shape;
use super::tiling::{Kind, Tiling};
use crate::arith::{Ball, Interval};
use crate::curved::Scheme;
use crate::poisson::check::dirichlet;
use crate::poisson::problem::{Condition, Function, Problem};
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Material {
    pub k: [Function; 2],
    /// k1 and k2, if they are positive constants.
    pub constant: Option<[Ball; 2]>,
}

impl Material {
    fn new(k: [Function; 2]) -> Self {
        let [k1, k2] = k.each_ref().map(|k| k.expr.constant().filter(|k| Ball::from(*k).is_positive()));
        Self { constant: k1.zip(k2).map(|(k1, k2)| [k1.into(), k2.into()]), k }
    }
}

#[derive(Clone)]
pub(crate) struct Data {
    pub f: Function,
    /// For each of [`Shape::region_names`].
    materials: Vec<Material>,
    /// Why no cell may lie outside the regions.
    uncovered: Option<Error>,
    /// For each side of the domain. The later tracks are interfaces.
    conditions: Vec<Condition>,
    pub hypotheses: Vec<String>,
}

/// What holds on the two sides of the element at a cusp.
pub(crate) struct TipData<'a> {
    pub dirichlet: Option<&'a Function>,
    /// Bounds the Neumann data.
    pub flux: Interval,
}

impl Data {
    pub fn new(problem: &Problem, shape: &Shape) -> Result<Self> {
        let names: Vec<&str> = shape.region_names.iter().map(String::as_str).collect();
        // Regions that fill the domain need no k for the rest.
        let (k, uncovered) = match problem.conductivities(&names) {
            Ok(k) => (k, None),
            Err(error) => match problem.conductivities(&names[1..]) {
                Ok(k) if !k.is_empty() => ([&k[..1], &k].concat(), Some(error)),
                _ => return Err(error),
            },
        };
        let (scale, units) = (shape.scale, shape.scale.units);
        let material = |[k1, k2]: &[Function; 2]| {
            Ok(Material::new([scale.reduce(k1, units.conductivity)?, scale.reduce(k2, units.conductivity)?]))
        };
        let mut data = Self {
            f: scale.reduce(&problem.f, units.load())?,
            materials: k.iter().map(material).collect::<Result<_>>()?,
            uncovered,
            conditions: problem.side_conditions(shape.side_count())?,
            hypotheses: Vec::new(),
        };
        let mut leaving = vec![0; shape.corners.len()];
        (0..shape.side_count()).for_each(|side| leaving[shape.tracks[side].corners[0]] = side);
        let mut matched = false;
        for side in 0..shape.side_count() {
            let corner = shape.tracks[side].corners[1];
            if let (Some(a), Some(b)) = (data.dirichlet(side), data.dirichlet(leaving[corner])) {
                matched |= !dirichlet::agree(
                    a,
                    b,
                    shape.corners[corner].each_ref().map(|x| x.accurate(dirichlet::BITS)),
                )?;
            }
        }
        data.hypotheses.extend(matched.then(|| dirichlet::MATCHED.into()));
        for condition in &mut data.conditions {
            match condition {
                Condition::Dirichlet(g) => *g = scale.reduce(g, units.value)?,
                Condition::Neumann(g) => *g = scale.reduce(g, units.flux())?,
            }
        }
        Ok(data)
    }

    pub fn material(&self, region: usize) -> &Material {
        &self.materials[region]
    }

    /// Whether k is one number.
    pub fn is_uniform(&self) -> bool {
        let first = self.materials[0].constant.filter(|[k1, k2]| k1 == k2);
        first.is_some() && self.materials.iter().all(|material| material.constant == first)
    }

    /// The nodal values that the Dirichlet data does not give.
    pub fn unknowns(&self, tiling: &Tiling, scheme: Scheme) -> usize {
        let (mut free, mut edges) = (vec![true; tiling.points().len()], tiling.topology.edges.len());
        for (side, chain) in tiling.layout.chains.iter().enumerate() {
            if self.dirichlet(side).is_some() {
                chain.nodes.iter().for_each(|&node| free[node as usize] = false);
                edges -= chain.nodes.len() - 1;
            }
        }
        free.into_iter().filter(|&free| free).count() + (scheme.degree() - 1) * edges
    }

    pub fn dirichlet(&self, track: usize) -> Option<&Function> {
        match self.conditions.get(track)? {
            Condition::Dirichlet(g) => Some(g),
            Condition::Neumann(_) => None,
        }
    }

    pub fn neumann(&self, track: usize) -> Option<&Function> {
        match self.conditions.get(track)? {
            Condition::Neumann(g) => Some(g),
            Condition::Dirichlet(_) => None,
        }
    }

    fn all_dirichlet(&self) -> impl Iterator<Item = &Function> {
        (0..self.conditions.len()).filter_map(|side| self.dirichlet(side))
    }

    pub fn is_pure_neumann(&self) -> bool {
        self.all_dirichlet().next().is_none()
    }

    /// Whether the Dirichlet data may not vanish.
    pub fn has_lift(&self) -> bool {
        self.all_dirichlet().any(|g| !g.expr.is_zero())
    }

    /// Whether f or the Neumann data may not vanish.
    pub fn has_load(&self) -> bool {
        let neumann = (0..self.conditions.len()).filter_map(|side| self.neumann(side));
        neumann.chain([&self.f]).any(|g| !g.expr.is_zero())
    }

    /// The problem with the Dirichlet data alone, and the one with all the other data.
    pub fn split(&self) -> [Self; 2] {
        let zero = Function::whole(0).expr;
        let [mut lift, mut load] = [self.clone(), self.clone()];
        lift.f.expr = zero.clone();
        for (of_lift, of_load) in lift.conditions.iter_mut().zip(&mut load.conditions) {
            if let (Condition::Neumann(g), _) | (_, Condition::Dirichlet(g)) = (of_lift, of_load) {
                g.expr = zero.clone();
            }
        }
        [lift, load]
    }

    /// Checks the hypotheses of the estimate at a cusp. A shorter element may meet them.
    pub fn on_tip(&self, tiling: &Tiling, cell: usize) -> Result<TipData<'_>> {
        let sides = [1, 2].map(|i| tiling.side(cell, i).unwrap_or(0));
        let [x, y] = tiling.points()[tiling.layout.triangles()[cell][0] as usize].map(|x| x.mid());
        let cusp = format!("the outward cusp at {}", tiling.shape.describe([x, y]));
        let dirichlet = match sides.map(|side| self.dirichlet(side)) {
            [Some(a), Some(b)] if a.expr != b.expr => {
                return Err(Error::input(format!("the Dirichlet data differs on the two sides of {cusp}"))
                    .at(&b.place)
                    .detail("data that differs across a cusp may have no extension of finite energy")
                    .help("give both sides one expression"));
            }
            [a, b] => a.or(b),
        };
        let ([x, y], normal) = (tiling.bounds(cell), Interval::ONE.plus_minus());
        let mut flux = Interval::ZERO;
        for g in sides.into_iter().filter_map(|side| self.neumann(side)) {
            flux += g.expr.eval(&[x, y, normal, normal]).plus_minus();
            if !flux.is_bounded() || dirichlet.is_none() && flux != Interval::ZERO {
                return Err(Error::input(format!("the Neumann data is not proved to vanish near {cusp}"))
                    .at(&g.place)
                    .detail(
                        "a function of finite energy has no trace there, so the problem may have no solution",
                    )
                    .help("cut the data off before the tip, with a factor such as max(0, 0.9 - y)"));
            }
        }
        if dirichlet.is_none() && !matches!(&tiling.kinds[cell], Kind::Tip(tip) if tip.widens) {
            return Err(Error::unproved(format!("the gap at {cusp} is not proved to grow from the tip"))
                .at(&tiling.shape.tracks[sides[0]].place));
        }
        Ok(TipData { dirichlet, flux })
    }

    /// Checks the hypotheses that depend on the mesh.
    pub fn admit(&self, tiling: &Tiling) -> Result<()> {
        if let Some(error) = &self.uncovered
            && (0..tiling.len()).any(|cell| tiling.region(cell) == 0)
        {
            return Err(error.clone().detail("this is the name of what lies in no region"));
        }
        self.unfit_tips(tiling).into_iter().try_for_each(|cell| self.on_tip(tiling, cell).map(drop))
    }

    /// The elements at cusps on which the data allows no estimate.
    pub fn unfit_tips(&self, tiling: &Tiling) -> Vec<usize> {
        (0..tiling.len()).filter(|&cell| tiling.is_tip(cell) && self.on_tip(tiling, cell).is_err()).collect()
    }
}
