//! Gives freed memory back to the system, which glibc does by itself only at the end of a heap.
#![expect(unsafe_code)]

use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::IoTaskPool;
use bevy::time::common_conditions::on_real_timer;

const INTERVAL: Duration = Duration::from_secs(20);

unsafe extern "C" {
    safe fn malloc_trim(keep: usize) -> std::ffi::c_int;
}

pub fn plugin(app: &mut App) {
    app.add_systems(Last, trim.run_if(on_real_timer(INTERVAL)));
}

fn trim() {
    IoTaskPool::get().spawn(async { malloc_trim(0) }).detach();
}
