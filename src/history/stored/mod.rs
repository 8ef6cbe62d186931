//! The JSON in the `state` column, as types of its own.
//!
//! Each field and variant is listed with the name that it has in users' files. That name never changes, whatever the
//! program comes to call the thing; a field that is added needs `#[serde(default)]`, unless it is an `Option`.

mod alert;
mod report;

use crate::event::{Text, Time};
use crate::monitor::Alert;

pub fn to_json(alert: &Alert) -> serde_json::Result<String> {
    serde_json::to_string(&alert::Alert::store(alert))
}

pub fn from_json(json: &[u8]) -> serde_json::Result<Alert> {
    serde_json::from_slice::<alert::Alert>(json).map(Stored::load)
}

/// The stored form of a `T`.
trait Stored<T> {
    fn store(value: &T) -> Self;
    fn load(self) -> T;
}

impl<T, S: Stored<T>> Stored<Option<T>> for Option<S> {
    fn store(value: &Option<T>) -> Self {
        value.as_ref().map(S::store)
    }

    fn load(self) -> Option<T> {
        self.map(S::load)
    }
}

impl<T, S: Stored<T>> Stored<Vec<T>> for Vec<S> {
    fn store(values: &Vec<T>) -> Self {
        values.iter().map(S::store).collect()
    }

    fn load(self) -> Vec<T> {
        self.into_iter().map(S::load).collect()
    }
}

impl<T, S: Stored<T>> Stored<Box<T>> for Box<S> {
    fn store(value: &Box<T>) -> Self {
        Box::new(S::store(value))
    }

    fn load(self) -> Box<T> {
        Box::new(S::load(*self))
    }
}

macro_rules! stored_as_is {
    ($($type:ty),*) => {$(
        impl Stored<Self> for $type {
            fn store(value: &Self) -> Self {
                value.clone()
            }

            fn load(self) -> Self {
                self
            }
        }
    )*};
}

stored_as_is!(bool, u8, u32, u64, i64, f64, Text, Time, std::collections::BTreeMap<Text, u8>);

/// Declares the stored form of a struct: each field's stored name, its name in the program, and its stored type.
macro_rules! stored_struct {
    ($name:ident for $value:path { $($(#[$attribute:meta])* $stored:literal $field:ident: $type:ty),* $(,)? }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name {
            $($(#[$attribute])* #[serde(rename = $stored)] pub $field: $type),*
        }

        impl Stored<$value> for $name {
            fn store(value: &$value) -> Self {
                Self { $($field: Stored::store(&value.$field)),* }
            }

            fn load(self) -> $value {
                $value { $($field: self.$field.load()),* }
            }
        }
    };
}

/// Declares the stored form of an enum: each variant's stored name, its name in the program, and what it holds.
macro_rules! stored_enum {
    ($name:ident for $value:path {
        $($stored:literal $variant:ident $(($($item:ident: $item_type:ty),*))? $({$($field:ident: $type:ty),*})?),* $(,)?
    }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $(#[serde(rename = $stored)] $variant $(($($item_type),*))? $({$($field: $type),*})?),*
        }

        impl Stored<$value> for $name {
            fn store(value: &$value) -> Self {
                use $value as Value;
                match value {
                    $(Value::$variant $(($($item),*))? $({$($field),*})? =>
                        Self::$variant $(($(Stored::store($item)),*))? $({$($field: Stored::store($field)),*})?),*
                }
            }

            fn load(self) -> $value {
                use $value as Value;
                match self {
                    $(Self::$variant $(($($item),*))? $({$($field),*})? =>
                        Value::$variant $(($($item.load()),*))? $({$($field: $field.load()),*})?),*
                }
            }
        }
    };
}

use {stored_enum, stored_struct};

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    #[test]
    fn every_row_of_schema_1_is_stored_again_as_it_was() {
        let database = rusqlite::Connection::open_in_memory().unwrap();
        database.execute_batch(include_str!("../../../fixtures/history-v1.sql")).unwrap();
        let mut select = database.prepare("SELECT state FROM alerts").unwrap();
        let rows: Vec<String> = select.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
        assert_eq!(rows.len(), 6);
        for row in rows {
            let again: Value = to_json(&from_json(row.as_bytes()).unwrap()).unwrap().parse().unwrap();
            let before: Value = row.parse().unwrap();
            for field in ["key", "report", "life", "opened", "received", "rung", "trail"] {
                assert_eq!(again[field], before[field], "{field}");
            }
        }
    }
}
