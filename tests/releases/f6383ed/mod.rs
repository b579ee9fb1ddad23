mod program;
mod stored;
