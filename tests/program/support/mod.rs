pub mod frames;
pub mod tape;
pub mod telegrams;
