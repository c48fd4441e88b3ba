//! Work on many things at once, with the results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Does `work` for each number below `total`, and hands the results to `take` in that order.
pub(crate) fn in_order<T: Send, E>(
    (total, threads): (usize, usize),
    advance: &(dyn Fn() + Sync),
    work: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    // Enough tasks for every thread, but few enough that handing them over costs nothing.
    const MAX_TASK: usize = 64;
    let task_size = (total / threads / 32).clamp(1, MAX_TASK);
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::sync_channel(threads);
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, threads.min(total)) {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                while let start = next.fetch_add(task_size, Ordering::Relaxed)
                    && start < total
                {
                    let results: Vec<T> =
                        (start..total.min(start + task_size)).map(work).inspect(|_| advance()).collect();
                    if sender.send((start / task_size, results)).is_err() {
                        break;
                    }
                }
            });
        }
        let (mut early, mut wanted) = (BTreeMap::new(), 0);
        for (task, results) in receiver {
            early.insert(task, results);
            while let Some(results) = early.remove(&wanted) {
                results.into_iter().try_for_each(&mut take)?;
                wanted += 1;
            }
        }
        Ok(())
    })
}

/// Works on both halves of the items at once if there is a thread to spare, and otherwise on all of them together.
pub(crate) fn in_halves<T: Send, R: Send>(
    mut items: Vec<T>,
    has_spare_thread: bool,
    work: impl Fn(Vec<T>) -> R + Sync,
) -> Vec<R> {
    if !has_spare_thread || items.len() < 2 {
        return vec![work(items)];
    }
    let second = items.split_off(items.len() / 2);
    thread::scope(|scope| {
        let other = scope.spawn(|| work(second));
        vec![work(items), other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
    })
}
