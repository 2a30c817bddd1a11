//! Every combination of positions in some lists, those that stay nearest the lists' starts first.

pub struct Grid {
    sizes: Vec<usize>,
    positions: Vec<usize>,
    /// The greatest of the positions.
    shell: usize,
    /// The first list whose position is that one.
    leader: usize,
    left: usize,
    has_begun: bool,
}

impl Grid {
    /// It stops after `limit` combinations.
    pub fn new(sizes: Vec<usize>, limit: usize) -> Self {
        let left = sizes.iter().fold(1, |count: usize, &size| count.saturating_mul(size)).min(limit);
        // The first shell is a single combination, so no other list is left to lead in it.
        let leader = sizes.len().saturating_sub(1);
        Self { positions: vec![0; sizes.len()], sizes, shell: 0, leader, left, has_begun: false }
    }

    pub fn advance(&mut self) -> Option<&[usize]> {
        self.left = self.left.checked_sub(1)?;
        if std::mem::replace(&mut self.has_begun, true) && !self.count_up() {
            self.change_leader();
        }
        Some(&self.positions)
    }

    /// Moves the lists other than the leader on. False if they have come round to their starts.
    fn count_up(&mut self) -> bool {
        for list in (0..self.sizes.len()).filter(|&list| list != self.leader) {
            let end = self.sizes[list].min(self.shell + usize::from(list > self.leader));
            self.positions[list] += 1;
            if self.positions[list] < end {
                return true;
            }
            self.positions[list] = 0;
        }
        false
    }

    fn change_leader(&mut self) {
        self.positions[self.leader] = 0;
        loop {
            self.leader = (self.leader + 1) % self.sizes.len();
            self.shell += usize::from(self.leader == 0);
            if self.shell < self.sizes[self.leader] {
                break;
            }
        }
        self.positions[self.leader] = self.shell;
    }
}
