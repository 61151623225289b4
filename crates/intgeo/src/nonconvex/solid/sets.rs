//! Union–find, with a relative orientation.

/// The number of an item that is in no group.
pub(super) const NONE: u32 = u32::MAX;

/// Disjoint sets of items. Each item is oriented like its set's least item or against it.
pub(super) struct Sets {
    /// An item's parent, and whether they are oriented against each other.
    links: Vec<(u32, bool)>,
}

impl Sets {
    pub(super) fn new(len: usize) -> Self {
        Self { links: (0..len as u32).map(|item| (item, false)).collect() }
    }

    /// The least item of the set, and whether `item` is oriented against it.
    pub(super) fn find(&mut self, mut item: u32) -> (u32, bool) {
        let mut is_against = false;
        while self.links[item as usize].0 != item {
            let (parent, first) = self.links[item as usize];
            let (grandparent, second) = self.links[parent as usize];
            self.links[item as usize] = (grandparent, first ^ second);
            is_against ^= first ^ second;
            item = grandparent;
        }
        (item, is_against)
    }

    /// Joins two sets, and says whether that agrees with what is known of their orientation.
    pub(super) fn orient(&mut self, a: u32, b: u32, is_against: bool) -> bool {
        let ((a, first), (b, second)) = (self.find(a), self.find(b));
        let is_against = is_against ^ first ^ second;
        if a != b {
            self.links[a.max(b) as usize] = (a.min(b), is_against);
        }
        a != b || !is_against
    }

    /// Joins two sets whose orientation does not matter.
    pub(super) fn unite(&mut self, a: u32, b: u32) {
        self.orient(a, b, false);
    }

    /// The number of each item's set, counted from 0, and how many sets there are. Items that
    /// are not members get [`NONE`].
    pub(super) fn numbers(&mut self, is_member: impl Fn(usize) -> bool) -> (Vec<u32>, usize) {
        let (mut numbers, mut count) = (vec![NONE; self.links.len()], 0);
        for item in (0..self.links.len()).filter(|&item| is_member(item)) {
            let root = self.find(item as u32).0 as usize;
            if numbers[root] == NONE {
                numbers[root] = count;
                count += 1;
            }
            numbers[item] = numbers[root];
        }
        (numbers, count as usize)
    }
}
