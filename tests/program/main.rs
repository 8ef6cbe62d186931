//! The real binary, against loopback servers, pipes and a pty. Rules that need time run on a recording's clock.

mod alerts;
mod check;
mod config;
mod corpus;
mod decode;
mod dmdata;
mod feeds;
mod files;
mod health;
mod history;
mod home;
mod hooks;
mod jma;
mod layers;
mod limits;
mod links;
mod liveness;
mod notices;
mod observed;
mod restart;
mod scenarios;
mod screen;
mod soak;
mod support;
mod tsunami;
mod unattended;
