//! A linear or logarithmic scale with round ticks.

pub(crate) struct Axis {
    pub(super) name: String,
    logarithmic: bool,
    /// The ends, after the logarithm.
    low: f64,
    high: f64,
}

impl Axis {
    /// Spans the values, with `margin` times their spread to spare at each end.
    pub fn spanning(
        name: &str,
        values: impl IntoIterator<Item = f64>,
        logarithmic: bool,
        margin: f64,
    ) -> Self {
        let places =
            values.into_iter().map(|x| if logarithmic { x.log10() } else { x }).filter(|x| x.is_finite());
        let ends = places.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or((0.0, 1.0));
        let spare = if high - low > 1e-9 * high.abs() {
            margin * (high - low)
        } else if logarithmic || high == 0.0 {
            0.5
        } else {
            0.05 * high.abs()
        };
        Self { name: name.into(), logarithmic, low: low - spare, high: high + spare }
    }

    /// The place of a value, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        ((if self.logarithmic { value.log10() } else { value }) - self.low) / (self.high - self.low)
    }

    /// The place and the text of each tick.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let span = self.high - self.low;
        let values: Vec<f64> = if !self.logarithmic {
            multiples(self.low, self.high)
        } else if span < 0.8 {
            multiples(10f64.powf(self.low), 10f64.powf(self.high))
        } else {
            let factors: &[f64] = if span < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let decades =
                (self.low.floor() as i32..=self.high.ceil() as i32).step_by((span / 8.0) as usize + 1);
            decades.flat_map(|decade| factors.iter().map(move |factor| factor * 10f64.powi(decade))).collect()
        };
        let ticks = values.into_iter().map(|value| (self.fraction(value), text(value)));
        ticks.filter(|(place, _)| (-1e-9..=1.0 + 1e-9).contains(place)).collect()
    }
}

fn multiples(low: f64, high: f64) -> Vec<f64> {
    let least = (high - low) / 7.0;
    let decade = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .iter()
        .map(|factor| factor * decade)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade);
    (0..10).map(|k| ((low / step).floor() + f64::from(k)) * step).collect()
}

fn text(value: f64) -> String {
    let round: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    if round == 0.0 || (1e-3..1e5).contains(&round.abs()) {
        format!("{}", round + 0.0)
    } else {
        format!("{round:e}")
    }
}
