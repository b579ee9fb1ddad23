//! Ctrl-C: it cancels the running command, so that a session at the prompt keeps its definitions.

use walnut_compiler::Monitor;

use crate::status::Status;
use crate::terminal_mode;
use crate::waiting::is_waiting_for_input;

pub fn cancel_on_ctrl_c(monitor: Monitor) {
    // If no handler can be set, Ctrl-C ends the process as usual.
    let _ = ctrlc::set_handler(move || {
        let was_cancelled_before = monitor.is_cancelled();
        monitor.cancel();
        // In both cases no command is there to notice, so only ending the process helps.
        if was_cancelled_before || is_waiting_for_input() {
            terminal_mode::restore();
            std::process::exit(Status::Interrupted as i32);
        }
    });
}
