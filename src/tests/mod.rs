//! Tests of behaviour that crosses modules: input in, then blocks, files or pixels out.

mod building;
mod devices;
mod drawing;
mod exchange;
mod exits;
mod filters;
mod flying;
mod guidance;
mod indoors;
mod island;
mod library;
mod light;
mod looks;
mod manual;
mod meetings;
mod merging;
mod photos;
mod physics;
mod pictures;
mod player;
mod rebinding;
mod saving;
mod sequences;
mod shaping;
mod structure_pairs;
mod tools;
