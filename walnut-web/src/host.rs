//! Lends the compiler the clock, the files and the Graphviz of the worker.

use std::cell::{Cell, OnceCell};
use std::path::Path;
use std::time::Duration;

use walnut_compiler::{Host, Monitor, set_host};
use wasm_bindgen::prelude::*;

/// Often enough to look alive, and seldom enough to be read.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

#[wasm_bindgen(typescript_custom_section)]
const IMPORT: &str = r#"import type { Surroundings } from "../page/worker/surroundings";"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Surroundings")]
    pub type Surroundings;

    #[wasm_bindgen(method)]
    fn milliseconds(this: &Surroundings) -> f64;
    #[wasm_bindgen(method)]
    fn progress(this: &Surroundings, activity: &str, states: f64);
    #[wasm_bindgen(method)]
    fn started(this: &Surroundings, json: &str);
    #[wasm_bindgen(method)]
    fn report(this: &Surroundings, json: &str);
    #[wasm_bindgen(method)]
    fn panicked(this: &Surroundings, message: &str);
    #[wasm_bindgen(method)]
    fn length(this: &Surroundings, path: &str) -> Option<u32>;
    #[wasm_bindgen(method)]
    fn read(this: &Surroundings, path: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(method)]
    fn write(this: &Surroundings, path: &str, bytes: &[u8]);
    #[wasm_bindgen(method)]
    fn remove(this: &Surroundings, path: &str);
    #[wasm_bindgen(method)]
    fn list(this: &Surroundings, folder: &str) -> Vec<String>;
    #[wasm_bindgen(method)]
    fn graphviz(this: &Surroundings, format: &str, source: &str) -> Option<String>;
}

struct Connection {
    surroundings: Surroundings,
    monitor: Monitor,
    last_progress: Cell<Duration>,
}

thread_local! {
    static CONNECTION: OnceCell<Connection> = const { OnceCell::new() };
}

pub fn connect(surroundings: Surroundings, monitor: Monitor) {
    CONNECTION.with(|connection| {
        connection.get_or_init(|| Connection {
            surroundings,
            monitor,
            last_progress: Cell::default(),
        });
    });
    set_host(&Worker);
    std::panic::set_hook(Box::new(|panic| {
        connected(|page| page.surroundings.panicked(&panic.to_string()));
    }));
}

pub fn started(json: &str) {
    connected(|page| page.surroundings.started(json));
}

pub fn report(json: &str) {
    connected(|page| page.surroundings.report(json));
}

fn connected<T>(work: impl FnOnce(&Connection) -> T) -> T {
    CONNECTION.with(|connection| work(connection.get().expect("every job connects first")))
}

/// Without the `./` that a script may have written.
fn name_of(path: &Path) -> String {
    let parts = path.iter().filter(|&part| part != ".");
    let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}

struct Worker;

impl Host for Worker {
    fn now(&self) -> Duration {
        Duration::from_secs_f64(connected(|page| page.surroundings.milliseconds()) / 1000.0)
    }

    fn heartbeat(&self) {
        let now = self.now();
        connected(|page| {
            if now >= page.last_progress.get() + PROGRESS_INTERVAL {
                page.last_progress.set(now);
                let progress = page.monitor.progress();
                page.surroundings
                    .progress(&progress.activity, progress.states as f64);
            }
        });
    }

    fn length(&self, path: &Path) -> Option<u64> {
        connected(|page| page.surroundings.length(&name_of(path))).map(u64::from)
    }

    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        connected(|page| page.surroundings.read(&name_of(path)))
    }

    fn write(&self, path: &Path, bytes: &[u8]) {
        connected(|page| page.surroundings.write(&name_of(path), bytes));
    }

    fn remove(&self, path: &Path) {
        connected(|page| page.surroundings.remove(&name_of(path)));
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        connected(|page| page.surroundings.list(&name_of(folder)))
    }

    fn graphviz(&self, format: &str, source: &str) -> Option<String> {
        connected(|page| page.surroundings.graphviz(format, source))
    }
}
