//! The soak's three hooks, and the checks of what they were told. All have the default settings.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use serde_json::{Value, json};

use super::absent::AbsentHook;
use super::id;
use crate::hooks::appending;
use crate::support::rig::Rig;
use crate::support::server::Web;
use crate::support::{json_lines, within_timeout};

/// What one hook has taken.
pub struct Inbox {
    name: &'static str,
    read: Box<dyn Fn() -> Vec<Value>>,
    /// The alarms that came so shortly before a kill that the monitor may not have stored that.
    may_repeat: BTreeSet<String>,
}

impl Inbox {
    fn new(name: &'static str, read: impl Fn() -> Vec<Value> + 'static) -> Self {
        Self {
            name,
            read: Box::new(read),
            may_repeat: BTreeSet::new(),
        }
    }

    pub fn count(&self) -> usize {
        (self.read)().len()
    }

    #[track_caller]
    pub fn wait_for(&self, ids: &[String]) {
        let missing = || {
            let had: BTreeSet<_> = (self.read)().iter().map(id).collect();
            Vec::from_iter(ids.iter().filter(|id| !had.contains(*id)))
        };
        let has_all = within_timeout(|| missing().is_empty().then_some(()));
        assert!(has_all.is_some(), "{} never had {:?}", self.name, missing());
    }

    /// The monitor was killed, and had stored at least the first `stored` deliveries.
    pub fn note_kill(&mut self, stored: usize) {
        self.may_repeat
            .extend((self.read)()[stored..].iter().map(id));
    }

    #[track_caller]
    pub fn assert_nothing_came_twice(&self) {
        let (taken, mut may_repeat) = ((self.read)(), self.may_repeat.clone());
        let mut seen = BTreeSet::new();
        for line in &taken {
            assert_eq!(line["alarm"], true, "{line}");
            if !seen.insert(id(line)) {
                let is_excused = line["restored"] == true && may_repeat.remove(&id(line));
                assert!(is_excused, "{} had this twice: {line}", self.name);
            }
        }
        let repeats = taken.len() - seen.len();
        println!(
            "{} had {} alarms, {repeats} of them again after a kill",
            self.name,
            seen.len()
        );
    }
}

pub struct Hooks {
    pub command: Inbox,
    /// It refuses one request in sixteen.
    pub flaky: Inbox,
    pub absent: Inbox,
    pub absent_server: AbsentHook,
    /// Their part of the config.
    pub settings: String,
}

impl Hooks {
    pub fn new(rig: &Rig) -> Self {
        let file = rig.path("alarms");
        let (flaky_server, posted) = flaky_server();
        let absent_server = AbsentHook::new();
        Self {
            command: Inbox::new("the command", move || {
                json_lines(&std::fs::read(&file).unwrap_or_default())
            }),
            flaky: Inbox::new("the flaky URL", move || posted.lock().unwrap().clone()),
            absent: Inbox::new("the absent URL", absent_server.reader()),
            settings: format!(
                "{}[[hook]]\nurl = '{}'\n[[hook]]\nurl = '{}'\n",
                appending("alarms", "'alarm'"),
                flaky_server.origin,
                absent_server.web.origin
            ),
            absent_server,
        }
    }

    /// Those whose server is not away.
    pub fn answering(&mut self) -> Vec<&mut Inbox> {
        let mut inboxes = vec![&mut self.command, &mut self.flaky];
        if self.absent_server.is_well() {
            inboxes.push(&mut self.absent);
        }
        inboxes
    }
}

fn flaky_server() -> (Web, Arc<Mutex<Vec<Value>>>) {
    let (taken, mut random) = (Arc::<Mutex<Vec<Value>>>::default(), Rng::with_seed(9));
    let lines = taken.clone();
    let web = Web::new(move |request| match request.body.parse() {
        Ok(line) if random.u8(..16) > 0 => {
            taken.lock().unwrap().push(line);
            (200, json!(""))
        }
        _ => (503, json!("")),
    });
    (web, lines)
}
