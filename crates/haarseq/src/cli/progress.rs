//! The progress bar.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

const STEPS: u64 = 1 << 20;

/// A bar on standard error, if that is a terminal. Dropping it clears the line.
pub(crate) struct Bar(Option<Ticker>);

/// A thread that redraws the bar, so that the clock runs during a long step.
struct Ticker {
    bar: ProgressBar,
    stop: std::sync::mpsc::Sender<()>,
    thread: std::thread::JoinHandle<()>,
}

impl Bar {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let bar = Self(Ticker::start());
        bar.set_message(message);
        bar
    }

    pub(crate) const fn hidden() -> Self {
        Self(None)
    }

    pub(crate) fn set_message(&self, message: impl Into<String>) {
        if let Some(ticker) = &self.0 {
            ticker.bar.set_message(message.into());
        }
    }

    /// Sets the part of the work that is done, from 0 to 1.
    pub(crate) fn set_fraction(&self, fraction: f64) {
        if let Some(ticker) = &self.0 {
            ticker.bar.set_position((fraction.min(1.0) * STEPS as f64) as u64);
        }
    }
}

impl Ticker {
    fn start() -> Option<Self> {
        if ProgressDrawTarget::stderr().is_hidden() {
            return None;
        }
        let style = ProgressStyle::with_template("{bar:24} {percent:>3}% {elapsed:>3} {wide_msg}");
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is valid"));
        let (stop, stopped) = std::sync::mpsc::channel();
        let drawn = bar.clone();
        let draw = move || {
            if stopped.recv_timeout(PATIENCE).is_err() {
                drawn.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(Duration::from_millis(100)).is_err() {
                    drawn.tick();
                }
                drawn.finish_and_clear();
            }
        };
        let thread = std::thread::Builder::new().spawn(draw).ok()?;
        Some(Self { bar, stop, thread })
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(ticker) = self.0.take()
            && ticker.stop.send(()).is_ok()
        {
            let _ = ticker.thread.join();
        }
    }
}
