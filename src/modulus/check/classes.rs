//! Things that are glued together.

/// Disjoint sets, each named by its first member.
pub(in crate::modulus) struct Classes(Vec<usize>);

impl Classes {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn first(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The number of each member's set, counting in the order of their first members, and how many there are.
    pub fn numbers(mut self) -> (Vec<usize>, usize) {
        let (mut numbers, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for member in 0..self.0.len() {
            let first = self.first(member);
            numbers.push(if first == member { count } else { numbers[first] });
            count += usize::from(first == member);
        }
        (numbers, count)
    }
}
