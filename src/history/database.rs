//! The SQLite file: its schema, and every statement.

use std::path::Path;
use std::time::Duration;

use chrono::DateTime;
use rusqlite::{Connection, ErrorCode, OpenFlags, Params, TransactionBehavior, params};
use sha2::{Digest, Sha256};
use strum::VariantArray;

use super::{HistoryEntry, stored};
use crate::event::limits::ACTIVE_ALERTS;
use crate::event::{Frame, Kind, Route, Time};
use crate::monitor::Alert;

/// Each entry takes the schema one version on; `user_version` counts those applied. Add to the end, and never edit one.
const MIGRATIONS: &[&str] = &["
    CREATE TABLE alerts (
        id INTEGER PRIMARY KEY,
        key TEXT NOT NULL UNIQUE,
        kind TEXT NOT NULL,
        event_id TEXT NOT NULL,
        is_real INTEGER NOT NULL,
        active INTEGER NOT NULL,
        happened INTEGER NOT NULL,
        updated INTEGER NOT NULL,
        magnitude REAL,
        state TEXT NOT NULL
    );
    CREATE INDEX alerts_by_kind ON alerts (kind, updated);
    CREATE INDEX alerts_by_time ON alerts (happened);
    CREATE INDEX alerts_in_force ON alerts (updated) WHERE active;
    CREATE TABLE frames (
        id INTEGER PRIMARY KEY,
        digest BLOB NOT NULL UNIQUE,
        at INTEGER NOT NULL,
        feed TEXT NOT NULL,
        fetched INTEGER NOT NULL,
        text TEXT NOT NULL
    );
    CREATE INDEX frames_by_time ON frames (at);
    CREATE TABLE alert_frames (
        alert INTEGER NOT NULL REFERENCES alerts ON DELETE CASCADE,
        frame INTEGER NOT NULL REFERENCES frames,
        PRIMARY KEY (alert, frame)
    ) WITHOUT ROWID;
    CREATE INDEX alert_frames_by_frame ON alert_frames (frame);
"];

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("an alert cannot be read: {0}")]
    Alert(#[from] serde_json::Error),
    #[error("it has schema version {0}, from a newer eewtui, and is left alone")]
    TooNew(usize),
}

impl StoreError {
    pub fn is_damage(&self) -> bool {
        let code = if let Self::Sqlite(error) = self { error.sqlite_error_code() } else { None };
        matches!(code, Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase))
    }
}

type Result<T> = std::result::Result<T, StoreError>;

/// Which alerts to list.
#[derive(Debug, Default)]
pub struct Filter {
    pub since: Option<Time>,
    pub until: Option<Time>,
    pub kinds: Vec<Kind>,
    pub min_magnitude: Option<f64>,
    pub drills: bool,
    /// Only the latest so many.
    pub limit: Option<u32>,
}

pub struct Database(Connection);

impl Database {
    /// Opens or makes the file, and brings its schema up to date.
    pub fn open(path: &Path) -> Result<Self> {
        let mut connection = Connection::open_with_flags(path, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)?;
        connection.busy_timeout(Duration::from_secs(1))?;
        let version = |connection: &Connection| match connection
            .query_row("PRAGMA user_version", [], |row| row.get::<_, u16>(0))?
            .into()
        {
            version if version > MIGRATIONS.len() => Err(StoreError::TooNew(version)),
            version => Ok(version),
        };
        let outdated = version(&connection)? < MIGRATIONS.len();
        connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -512")?;
        if outdated {
            let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            // Asked again under the lock, as another instance may have got there first.
            for migration in MIGRATIONS.iter().skip(version(&transaction)?) {
                transaction.execute_batch(migration)?;
            }
            transaction.pragma_update(None, "user_version", MIGRATIONS.len() as u16)?;
            transaction.commit()?;
        }
        Ok(Self(connection))
    }

    pub fn is_sound(&self) -> Result<bool> {
        Ok(self.0.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))? == "ok")
    }

    pub fn write(&mut self, entries: &[HistoryEntry]) -> Result<()> {
        let transaction = self.0.transaction_with_behavior(TransactionBehavior::Immediate)?;
        for entry in entries {
            let frame = entry.frame.as_ref().map(|frame| write_frame(&transaction, frame)).transpose()?;
            for alert in &entry.alerts {
                let id = write_alert(&transaction, alert)?;
                if let Some(frame) = frame {
                    transaction
                        .prepare_cached("INSERT OR IGNORE INTO alert_frames VALUES (?, ?)")?
                        .execute([id, frame])?;
                }
            }
        }
        Ok(transaction.commit()?)
    }

    /// Forgets what ended before `cutoff`.
    pub fn prune(&self, cutoff: Time) -> Result<()> {
        let cutoff = [cutoff.timestamp_millis()];
        for kind in Kind::VARIANTS {
            let sql = "DELETE FROM alerts WHERE kind = ? AND updated < ? AND NOT (active AND kind = 'tsunami')";
            self.0.execute(sql, params![kind.to_string(), cutoff[0]])?;
        }
        self.0.execute(
            "DELETE FROM frames WHERE at < ? AND NOT EXISTS (SELECT 1 FROM alert_frames WHERE frame = id)",
            cutoff,
        )?;
        Ok(())
    }

    /// What a restart needs: all that was in force, and the latest of each kind. A row that cannot be read is skipped.
    pub fn latest(&self) -> Result<Vec<Alert>> {
        let mut alerts = Vec::new();
        let mut keep = |alert: Result<Alert>| {
            alerts.extend(alert.inspect_err(|error| tracing::warn!("history: {error}")));
            true
        };
        self.select(
            "SELECT state FROM alerts WHERE active ORDER BY updated DESC LIMIT ?",
            [ACTIVE_ALERTS as i64],
            &mut keep,
        )?;
        for kind in Kind::VARIANTS {
            // The lists that Wolfx repeats have a hundred rows between them.
            let most = if *kind == Kind::Quake { 200 } else { 30 };
            let sql = "SELECT state FROM alerts WHERE kind = ? AND NOT active ORDER BY updated DESC LIMIT ?";
            self.select(sql, params![kind.to_string(), most], &mut keep)?;
        }
        Ok(alerts)
    }

    /// Hands over the alerts that match, oldest first, for as long as `each` wants more.
    pub fn list(&self, filter: &Filter, each: impl FnMut(Result<Alert>) -> bool) -> Result<()> {
        let sql = "SELECT state FROM alerts WHERE id IN (
                SELECT id FROM alerts
                WHERE happened BETWEEN ?1 AND ?2 AND (is_real OR ?3) AND (?4 IS NULL OR magnitude >= ?4)
                    AND (?5 = '[]' OR kind IN (SELECT value FROM json_each(?5)))
                ORDER BY happened DESC, id DESC LIMIT ?6
            ) ORDER BY happened, id";
        let since = filter.since.map_or(i64::MIN, |time| time.timestamp_millis());
        let until = filter.until.map_or(i64::MAX, |time| time.timestamp_millis());
        let (kinds, limit) = (serde_json::to_string(&filter.kinds)?, filter.limit.map_or(-1, i64::from));
        self.select(sql, params![since, until, filter.drills, filter.min_magnitude, kinds, limit], each)
    }

    fn select(&self, sql: &str, parameters: impl Params, mut each: impl FnMut(Result<Alert>) -> bool) -> Result<()> {
        let mut statement = self.0.prepare_cached(sql)?;
        let mut rows = statement.query(parameters)?;
        while let Some(row) = rows.next()? {
            if !each(stored::from_json(row.get_ref(0)?.as_bytes().unwrap_or_default()).map_err(Into::into)) {
                break;
            }
        }
        Ok(())
    }

    /// The frames behind every alert with this event id, in order of arrival; a tsunami may have several ids.
    pub fn frames(&self, event_id: &str) -> Result<Vec<Frame>> {
        let mut statement = self.0.prepare(
            "SELECT at, feed, fetched, text FROM frames WHERE id IN (
                SELECT frame FROM alert_frames WHERE alert IN (
                    SELECT id FROM alerts WHERE instr(' ' || event_id || ' ', ' ' || ? || ' ')
                )
            ) ORDER BY at, id",
        )?;
        let rows = statement.query_map([event_id], |row| {
            let unreadable = |column| rusqlite::Error::InvalidColumnIndex(column);
            Ok(Frame {
                at: DateTime::from_timestamp_millis(row.get(0)?).ok_or(unreadable(0))?,
                feed: row.get::<_, String>(1)?.parse().map_err(|_| unreadable(1))?,
                route: if row.get(2)? { Route::Fetched } else { Route::Socket },
                text: row.get(3)?,
            })
        })?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}

/// A frame that a second instance has stored already is stored once.
fn write_frame(connection: &Connection, frame: &Frame) -> Result<i64> {
    let (feed, at) = (frame.feed.to_string(), frame.at.timestamp_millis());
    let digest = Sha256::new().chain_update(&feed).chain_update(&*frame.text).finalize();
    let sql = "INSERT INTO frames (digest, at, feed, fetched, text) VALUES (?, ?, ?, ?, ?)
        ON CONFLICT (digest) DO UPDATE SET at = min(at, excluded.at) RETURNING id";
    let values = params![&digest[..], at, feed, frame.route == Route::Fetched, &*frame.text];
    Ok(connection.prepare_cached(sql)?.query_row(values, |row| row.get(0))?)
}

fn write_alert(connection: &Connection, alert: &Alert) -> Result<i64> {
    let sql = "INSERT INTO alerts (key, kind, event_id, is_real, active, happened, updated, magnitude, state)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)
        ON CONFLICT (key) DO UPDATE SET (event_id, active, happened, updated, magnitude, state) = (?3, ?5, ?6, ?7, ?8, ?9)
        RETURNING id";
    let key = &alert.key;
    let values = params![
        format!("{} {} {} {}", key.kind, key.agency, key.mode, key.id),
        key.kind.to_string(),
        &**alert.report.id.text(),
        alert.is_real(),
        alert.is_active(),
        alert.when().timestamp_millis(),
        alert.received.timestamp_millis(),
        alert.report.hypocenter().and_then(|hypocenter| hypocenter.magnitude.at_least()),
        stored::to_json(alert)?,
    ];
    Ok(connection.prepare_cached(sql)?.query_row(values, |row| row.get(0))?)
}
