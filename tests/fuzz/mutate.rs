//! Seeded changes to JSON that keep it JSON, so that they reach the checks behind the parser.

use base64::{Engine, engine::general_purpose::STANDARD};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::spoil::{NUMBERS, expression, pick, spoil};

const COUNTS: [u64; 16] =
    [0, 1, 2, 3, 7, 16, 40, 64, 255, 1000, 65536, 1 << 24, (1 << 31) - 1, (1 << 32) - 1, 1 << 53, u64::MAX];
const DOUBLES: [f64; 14] = [
    0.0,
    1.0,
    -1.0,
    0.5,
    1e-8,
    1e8,
    1e-150,
    1e150,
    1e-300,
    -1e300,
    f64::MAX,
    f64::MIN_POSITIVE,
    5e-324,
    63.0,
];

/// Every value of some documents, with the key under which it stands.
pub struct Mutator {
    pub random: Rng,
    donors: Vec<(String, Value)>,
}

/// The items of a packed array, and whether they are indices.
fn unpack(text: &str) -> Option<(Value, bool)> {
    let bytes = STANDARD.decode(text).ok().filter(|bytes| bytes.len() >= 8 && bytes.len() % 4 == 0)?;
    let indices: Vec<u32> = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    if bytes.len() % 8 != 0
        || indices.iter().all(|&index| index < 1 << 20) && indices.iter().any(|&index| index > 0)
    {
        return Some((indices.into(), true));
    }
    Some((bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect(), false))
}

fn pack(items: &Value, are_indices: bool) -> Value {
    let bytes = |item: &Value| match item.as_f64().unwrap_or(f64::NAN) {
        x if are_indices => (x as u32).to_le_bytes().to_vec(),
        x => x.to_le_bytes().to_vec(),
    };
    STANDARD.encode(items.as_array().into_iter().flatten().flat_map(bytes).collect::<Vec<_>>()).into()
}

fn map_doubles(value: &mut Value, change: &mut impl FnMut(f64) -> f64) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| map_doubles(item, change)),
        Value::Object(members) => members.values_mut().for_each(|item| map_doubles(item, change)),
        Value::Number(x) if x.is_f64() => *value = change(x.as_f64().unwrap()).into(),
        Value::String(text) if text.parse::<i128>().is_err() => {
            if let Some((mut items, false)) = unpack(text) {
                map_doubles(&mut items, change);
                *value = pack(&items, false);
            }
        }
        _ => {}
    }
}

/// Each place, with only the first item of an array, and each extreme value for it. Chance would miss some.
pub fn extremes(place: &str, value: &Value) -> Vec<(String, Value)> {
    let (inner, values) = match value {
        Value::Object(members) => {
            let inner = members.iter().flat_map(|(key, value)| extremes(&format!("{place}/{key}"), value));
            (inner.collect(), json!([{}]))
        }
        Value::Array(items) => {
            // The items of a short array may be the fields of a tuple.
            let shown = items.iter().zip(0..if items.len() > 2 || value[0].is_object() { 1 } else { 2 });
            let inner = shown.flat_map(|(item, index)| extremes(&format!("{place}/{index}"), item));
            let many: Vec<_> =
                items.iter().cycle().take(items.len() * (20_000 / value.to_string().len()).max(2)).collect();
            (inner.collect(), json!([[], many]))
        }
        Value::Number(x) if x.is_f64() => (Vec::new(), json!([0.0, 5e-324, -1e-150, 1e18, f64::MAX])),
        Value::Number(_) => (Vec::new(), json!([0, 16, 40, 1000, i32::MIN, i32::MAX, u32::MAX, u64::MAX])),
        Value::String(text) => match unpack(text).filter(|_| text.parse::<i128>().is_err()) {
            Some((mut items, are_indices)) => {
                let change = |(place, value): (String, Value)| {
                    let mut items = items.clone();
                    *items.pointer_mut(&place).unwrap() = value;
                    pack(&items, are_indices)
                };
                let mut values: Vec<_> = extremes("", &items).into_iter().map(change).collect();
                map_doubles(&mut items, &mut |_| f64::MAX);
                values.push(pack(&items, are_indices));
                (Vec::new(), values.into())
            }
            None => (Vec::new(), json!(["", "0", "-1", "1e-4999", "1e300", i128::MIN.to_string()])),
        },
        _ => (Vec::new(), json!([true])),
    };
    values.as_array().unwrap().iter().map(|value| (place.to_owned(), value.clone())).chain(inner).collect()
}

impl Mutator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), donors: Vec::new() }
    }

    pub fn learn(&mut self, key: &str, value: &Value) {
        self.donors.push((key.into(), value.clone()));
        match value {
            Value::Object(members) => members.iter().for_each(|(key, value)| self.learn(key, value)),
            Value::Array(items) => {
                items.iter().take(4).for_each(|item| self.learn(&format!("{key}[]"), item))
            }
            _ => {}
        }
    }

    fn one<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    /// What stands under the same key elsewhere, or now and then anything.
    fn donor(&mut self, key: &str) -> Value {
        let alike: Vec<_> = self.donors.iter().filter(|donor| donor.0 == key).collect();
        match self.random.choice(alike).filter(|_| self.random.u8(..8) > 0) {
            Some(donor) => donor.1.clone(),
            None => self.random.choice(&self.donors).unwrap().1.clone(),
        }
    }

    /// One change. Each level picks a member evenly, so a lone count is hit as often as a long array.
    pub fn mutate(&mut self, key: &str, value: &mut Value) {
        let roll = self.random.u8(..100);
        match value {
            _ if roll < 4 => *value = self.donor(key),
            _ if roll < 5 => *value = json!([null, true, [], {}, "", -1])[self.random.usize(..6)].clone(),
            Value::Array(_) | Value::Object(_) if roll < 9 => self.all_doubles(value),
            Value::Array(items) if roll < 22 || items.is_empty() => self.array(key, items),
            Value::Array(items) => {
                let index = self.random.usize(..items.len());
                self.mutate(&format!("{key}[]"), &mut items[index]);
            }
            Value::Object(members) if roll < 11 || members.is_empty() => {
                let (key, donor) = self.random.choice(&self.donors).unwrap().clone();
                members.insert(key, donor);
            }
            // Serde reads a struct from the list of its fields too.
            Value::Object(members) if roll < 12 => *value = members.values().cloned().collect(),
            Value::Object(members) => {
                let key = members.keys().nth(self.random.usize(..members.len())).unwrap().clone();
                if roll < 15 {
                    members.shift_remove(&key);
                } else {
                    self.mutate(&key, &mut members[&key]);
                }
            }
            Value::Number(x) if x.is_f64() => *value = self.double(x.as_f64().unwrap()).into(),
            Value::Number(n) => *value = self.integer(n.as_f64().unwrap() as i64),
            Value::String(text) => *value = self.text(key, text),
            Value::Bool(flag) => *flag = !*flag,
            Value::Null => *value = self.donor(key),
        }
    }

    fn double(&mut self, x: f64) -> f64 {
        match self.random.u8(..5) {
            0 => self.one(&DOUBLES),
            1 => x * self.one(&[-1.0, 0.5, 2.0, 1e-6, 1e6]),
            2 => x + self.one(&[-1.0, 1.0, -1.0 / 64.0, 1.0 / 64.0]),
            _ => x * (1.0 + (self.random.f64() - 0.5) * self.one(&[1.0, 0.1, 1e-3, 1e-15])),
        }
    }

    /// Scales or shakes a whole function, which is how a check would be led to overflow or underflow.
    fn all_doubles(&mut self, value: &mut Value) {
        let (factor, noise) = (self.double(1.0), self.one(&[0.0, 0.0, 1e-3, 0.5]));
        map_doubles(value, &mut |x| x * factor * (1.0 + noise * (self.random.f64() - 0.5)));
    }

    fn integer(&mut self, n: i64) -> Value {
        match self.random.u8(..8) {
            0..=2 => self.one(&COUNTS).into(),
            3 => self.one(&[-1, -64, -1074, i64::from(i32::MIN)]).into(),
            4 => self.random.i64(0..=n.saturating_abs().saturating_mul(2)).into(),
            _ => n.saturating_add(self.one(&[-1, 1])).into(),
        }
    }

    fn array(&mut self, key: &str, items: &mut Vec<Value>) {
        if items.is_empty() {
            return items.push(self.donor(&format!("{key}[]")));
        }
        let [here, there] = [0; 2].map(|_| self.random.usize(..items.len()));
        // A point, a triangle or one item.
        let width = self.random.usize(1..=3).min(items.len());
        let start = here.min(items.len() - width) / width * width;
        match self.random.u8(..9) {
            0 => drop(items.drain(start..start + width)),
            1 => items.extend_from_within(start..start + width),
            2 => items.swap(here, there),
            3 => items[here] = items[there].clone(),
            4 => items[start..start + width].rotate_left(1),
            5 => items.reverse(),
            6 => items.truncate(here),
            7 => items.clear(),
            _ => {
                let copies = self.one(&[1, 10, 100]).min(50_000 / json!(items).to_string().len());
                let length = items.len();
                (0..copies).for_each(|_| items.extend_from_within(..length));
            }
        }
    }

    fn text(&mut self, key: &str, text: &str) -> Value {
        // The coordinates of `modulus` are long integers.
        if let Some(n) = text.parse::<i128>().ok().filter(|_| text.len() > 12 && self.random.u8(..4) > 0) {
            return (self.double(n as f64) as i128).to_string().into();
        }
        if let Some((mut items, are_indices)) = unpack(text).filter(|_| self.random.u8(..10) > 0) {
            self.mutate("", &mut items);
            return pack(&items, are_indices);
        }
        match (self.random.u8(..6), text.parse::<f64>()) {
            (0..=2, Ok(x)) => format!("{:e}", self.double(x)).into(),
            (0, _) => expression(&mut self.random, 2, &["x", "y", "t", "pi"]).into(),
            (1 | 3, _) => String::from_utf8_lossy(&spoil(text.as_bytes(), &mut self.random)).into(),
            (4, _) => pick(&mut self.random, &NUMBERS).into(),
            _ => self.donor(key),
        }
    }
}
