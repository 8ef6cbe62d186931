//! The web services behind the soak's feeds, which fail by a seed, and the config that leads to them.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use serde_json::{Value, json};

use super::link::Link;
use crate::cwa;
use crate::jian::token_service;
use crate::support::jma::Site;
use crate::support::rig::dmdata_config;
use crate::support::server::{Request, Web};

/// The feed of each link. Those that carry early warnings come first.
pub const FEEDS: [&str; 8] = [
    "nied", "wolfx", "p2pquake", "dmdata", "dmdata", "jian", "eruption", "eruption",
];
pub const EARLY_WARNING_LINKS: usize = 6;

/// JMA's site, where one request in eight gets an error, a gateway's page or half a feed.
pub fn faulty_site() -> Site {
    let (site, mut random) = (Site::new(), Rng::with_seed(8));
    let faults = [
        (503, ""),
        (200, "<html>Try again</html>"),
        (200, "<feed><entry>"),
    ];
    let fault = move |_: &Request| {
        faults
            .get(random.usize(..24))
            .map(|(status, page)| (*status, page.to_string()))
    };
    site.content().fault = Some(Box::new(fault));
    site
}

/// CWA's list with one warning in it, or one time in eight an error or half a reply.
pub fn faulty_cwa(warning: Arc<Mutex<Option<Value>>>) -> Web {
    let mut random = Rng::with_seed(10);
    Web::new(move |_| match random.u8(..16) {
        0 => (503, json!("")),
        1 => (200, json!(r#"{"records": {"Tsu"#)),
        _ => (200, cwa::list(warning.lock().unwrap().as_slice())),
    })
}

/// The waits for a dead link are far shorter than a user's, or each fault would take minutes.
pub fn feed_settings(links: &[Link], site: &Site, cwa: &Web) -> String {
    let mut random = Rng::with_seed(7);
    let api = Web::dmdata(&links[3].server, move |_| {
        random
            .choice([429, 503, 0, 0, 0, 0, 0, 0])
            .filter(|it| *it > 0)
            .map(|status| (status, json!("<html>")))
    });
    let (history, url) = (Web::new(|_| (200, json!([]))), |at: usize| {
        links[at].server.url()
    });
    let servers = [3, 4].map(|at| format!("127.0.0.1:{}", links[at].server.port));
    let feeds = [
        site.settings(),
        format!(
            "[cwa]\napi_key = 'CWA-SECRET'\nurl = '{}/list'\ninterval = 0.1",
            cwa.origin
        ),
        format!("[nied]\nurl = '{}'", url(0)),
        format!("[wolfx]\nurl = '{}'", url(1)),
        format!(
            "[p2pquake]\nurl = '{}'\napi_url = '{}'",
            url(2),
            history.origin
        ),
        format!("{}\nservers = {}", dmdata_config(&api), json!(servers)),
        format!(
            "[eruption]\nurls = ['{}', '{}']\nuser_id = 'user'\npassword = 'password'",
            url(6),
            url(7)
        ),
        format!(
            "[jian]\nurl = '{}'\nauth_url = '{}'\ntoken = 'rt_SECRET'",
            url(5),
            token_service(180).origin
        ),
    ];
    let feeds = feeds.map(|it| it + "\nsilence_timeout = 0.6\n").concat();
    feeds + "[network]\ntimeout = 0.4\nlongest_retry = 0.02\n"
}
