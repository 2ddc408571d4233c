//! Tests of behaviour that crosses modules: input in, then blocks, files or pixels out.

mod building;
mod filters;
mod flying;
mod light;
mod looks;
mod merging;
mod pictures;
mod player;
mod saving;
