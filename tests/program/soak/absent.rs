//! A hook's server that hangs, refuses and comes back, as the soak tells it to.

use std::sync::{Arc, Condvar, Mutex};

use serde_json::{Value, json};

use crate::support::server::Web;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Condition {
    #[default]
    Well,
    Hanging,
    Refusing,
}

#[derive(Default)]
struct Shared {
    condition: Mutex<Condition>,
    changed: Condvar,
    taken: Mutex<Vec<Value>>,
}

pub struct AbsentHook {
    pub web: Web,
    shared: Arc<Shared>,
}

impl AbsentHook {
    pub fn new() -> Self {
        let shared = Arc::<Shared>::default();
        let own = shared.clone();
        let web = Web::new(move |request| {
            let condition = own.condition.lock().unwrap();
            let condition = own
                .changed
                .wait_while(condition, |it| *it == Condition::Hanging);
            match (*condition.unwrap(), request.body.parse()) {
                (Condition::Well, Ok(line)) => {
                    own.taken.lock().unwrap().push(line);
                    (200, json!(""))
                }
                _ => (503, json!("")),
            }
        });
        Self { web, shared }
    }

    pub fn set(&self, condition: Condition) {
        *self.shared.condition.lock().unwrap() = condition;
        self.shared.changed.notify_all();
    }

    pub fn is_well(&self) -> bool {
        *self.shared.condition.lock().unwrap() == Condition::Well
    }

    /// A function that returns the lines that the server has taken so far.
    pub fn reader(&self) -> impl Fn() -> Vec<Value> + use<> {
        let shared = self.shared.clone();
        move || shared.taken.lock().unwrap().clone()
    }
}
