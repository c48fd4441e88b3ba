//! Rows grouped by a small integer key, in two flat arrays.

pub(crate) struct Groups<T> {
    starts: Vec<u32>,
    rows: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups rows whose keys are below `keys`. The rows of a group keep their order.
    pub(crate) fn new(keys: usize, keyed: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        for (key, _) in keyed.clone() {
            starts[key + 2] += 1;
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let total = starts[keys + 1] as usize;
        let mut rows = keyed.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        for (key, row) in keyed {
            rows[starts[key + 1] as usize] = row;
            starts[key + 1] += 1;
        }
        Self { starts, rows }
    }

    /// How many rows the largest group has.
    pub(crate) fn longest(&self) -> usize {
        self.starts.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0) as usize
    }

    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.rows[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

impl Groups<usize> {
    /// Takes the rows for edges. Marks the keys that they lead to from the marked ones, as far as those are `is_open`.
    pub(crate) fn reached(
        &self,
        marks: impl Iterator<Item = bool>,
        is_open: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut marks: Vec<bool> = marks.collect();
        let mut pending: Vec<_> = (0..marks.len()).filter(|&key| marks[key]).collect();
        while let Some(key) = pending.pop() {
            for &next in self.get(key) {
                if is_open(next) && !std::mem::replace(&mut marks[next], true) {
                    pending.push(next);
                }
            }
        }
        marks
    }
}
