//! Which variable to decide next: the one with most part in recent conflicts (VSIDS).

/// Each conflict counts this many times more than the one before.
const GROWTH: f64 = 1.05;

/// Activities are scaled down when they reach this.
const HUGE: f64 = 1e100;

/// A binary heap of variables, which knows where each one is.
pub(super) struct Order {
    heap: Vec<u32>,
    places: Vec<Option<u32>>,
    activities: Vec<f64>,
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { heap: Vec::new(), places: Vec::new(), activities: Vec::new(), increment: 1.0 }
    }
}

impl Order {
    pub fn add_variable(&mut self) {
        self.places.push(None);
        self.activities.push(0.0);
        self.offer(self.places.len() - 1);
    }

    /// Puts `variable` in the heap, unless it is there.
    #[inline]
    pub fn offer(&mut self, variable: usize) {
        if self.places[variable].is_none() {
            self.heap.push(variable as u32);
            self.raise(self.heap.len() - 1, variable);
        }
    }

    /// Notes that `variable` has a part in the present conflict.
    pub fn bump(&mut self, variable: usize) {
        self.activities[variable] += self.increment;
        if let Some(place) = self.places[variable] {
            self.raise(place as usize, variable);
        }
    }

    pub fn end_conflict(&mut self) {
        self.increment *= GROWTH;
        if self.increment > HUGE {
            self.increment /= HUGE;
            self.activities.iter_mut().for_each(|activity| *activity /= HUGE);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()? as usize;
        self.places[top] = None;
        let last = self.heap.pop()? as usize;
        if last != top {
            self.sink(last);
        }
        Some(top)
    }

    /// Puts `variable` at `place`, or as far above it as it belongs.
    fn raise(&mut self, mut place: usize, variable: usize) {
        while place > 0 && self.activity_at((place - 1) / 2) < self.activities[variable] {
            let parent = (place - 1) / 2;
            self.put(place, self.heap[parent] as usize);
            place = parent;
        }
        self.put(place, variable);
    }

    /// Puts `variable` at the top, or as far below it as it belongs.
    fn sink(&mut self, variable: usize) {
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let (left, right) = (2 * place + 1, (2 * place + 2).min(self.heap.len() - 1));
            let child = if self.activity_at(right) > self.activity_at(left) { right } else { left };
            if self.activity_at(child) <= self.activities[variable] {
                break;
            }
            self.put(place, self.heap[child] as usize);
            place = child;
        }
        self.put(place, variable);
    }

    fn activity_at(&self, place: usize) -> f64 {
        self.activities[self.heap[place] as usize]
    }

    fn put(&mut self, place: usize, variable: usize) {
        self.heap[place] = variable as u32;
        self.places[variable] = Some(place as u32);
    }
}
