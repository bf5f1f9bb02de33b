//! Inner products with each member of a list of vector fields.

use std::collections::BTreeMap;
use std::ops::Range;

use super::field::Field;
use super::{Fan, Scalar};

/// The components of a scalar, a vector or a matrix.
pub(crate) type Tensor<T> = Vec<Field<T>>;

pub(crate) type Matrix<T> = Vec<Vec<T>>;

type Slots = Vec<(i32, Range<usize>)>;

pub(crate) struct Family<'a, T> {
    fan: &'a Fan<T>,
    /// Where the moments against sᵉtⁱ go, by component and sector, and then by exponent.
    slots: BTreeMap<(usize, usize), Slots>,
    length: usize,
    /// The polynomials of each member, with the place of their first moment.
    members: Vec<Vec<(usize, &'a [T])>>,
    /// The mean of sᵉ for each e that was needed.
    radial: std::cell::RefCell<Vec<Option<T>>>,
}

fn terms<T>(tensor: &Tensor<T>) -> impl Iterator<Item = ((usize, usize, i32), &[T])> {
    let components = tensor.iter().enumerate();
    components.flat_map(|(c, field)| {
        field.terms.iter().map(move |(&(sector, e), terms)| ((c, sector, e), &terms[..]))
    })
}

impl<'a, T: Scalar> Family<'a, T> {
    pub fn new(fan: &'a Fan<T>, members: &'a [Tensor<T>]) -> Self {
        let mut places = BTreeMap::new();
        for (key, polynomial) in members.iter().flat_map(terms) {
            let longest: &mut usize = places.entry(key).or_default();
            *longest = polynomial.len().max(*longest);
        }
        let (mut slots, mut length) = (BTreeMap::<_, Vec<_>>::new(), 0);
        for (&(component, sector, e), place) in &mut places {
            slots.entry((component, sector)).or_default().push((e, length..length + *place));
            (*place, length) = (length, length + *place);
        }
        let placed = |member| terms(member).map(|(key, polynomial)| (places[&key], polynomial)).collect();
        Self { fan, slots, length, members: members.iter().map(placed).collect(), radial: Vec::new().into() }
    }

    fn radial_mean(&self, e: i32) -> T {
        // Finite energy makes e > −2.
        let index = (e + 2 * super::field::UNIT) as usize;
        let mut known = self.radial.borrow_mut();
        if known.len() <= index {
            known.resize(index + 1, None);
        }
        known[index].get_or_insert_with(|| self.fan.radial_mean(e)).clone()
    }

    /// The inner product with `tensor`, as a function of a member's index. Three components are a
    /// symmetric matrix, whose middle one counts twice.
    pub fn against(&self, tensor: &Tensor<T>) -> impl Fn(usize) -> T + use<'_, 'a, T> {
        let mut moments = vec![self.fan.number(0.0); self.length];
        for ((component, sector, e), polynomial) in terms(tensor) {
            let Some(slots) = self.slots.get(&(component, sector)) else { continue };
            let count = slots.iter().map(|(_, range)| range.len()).max().unwrap_or(0);
            let twice = tensor.len() == 3 && component == 1;
            let angular = (0..count).map(|i| self.fan.moment(sector, polynomial, i));
            let angular: Vec<T> = angular.map(|m| if twice { m.clone() + m } else { m }).collect();
            for (other, range) in slots {
                let radial = self.radial_mean(e + other);
                moments[range.clone()]
                    .iter_mut()
                    .zip(&angular)
                    .for_each(|(sum, m)| sum.add_product(&radial, m));
            }
        }
        move |member| {
            let mut total = self.fan.number(0.0);
            for &(place, polynomial) in &self.members[member] {
                // Short separate sums run side by side in the processor.
                let mut sum = self.fan.number(0.0);
                polynomial
                    .iter()
                    .zip(&moments[place..])
                    .for_each(|(term, moment)| sum.add_product(term, moment));
                total = total + sum;
            }
            total
        }
    }
}

/// The lower triangle of the Gram matrix.
pub(crate) fn gram<T: Scalar>(fan: &Fan<T>, members: &[Tensor<T>]) -> Matrix<T> {
    let family = Family::new(fan, members);
    members.iter().enumerate().map(|(i, member)| (0..=i).map(family.against(member)).collect()).collect()
}
