//! Tests of behaviour that crosses modules: input in, then blocks, files or pixels out.

mod building;
mod filters;
mod flying;
mod light;
mod looks;
mod merging;
mod physics;
mod pictures;
mod player;
mod rebinding;
mod saving;
mod sequences;
mod tools;
