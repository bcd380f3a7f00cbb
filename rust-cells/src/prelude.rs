/// Why notation failed, as igs would print it.
#[derive(Clone, PartialEq)]
pub struct IgsError(pub String);

impl std::fmt::Display for IgsError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::fmt::Debug for IgsError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for IgsError {}

/// Evaluates notation in the notebook. Returns a line of JSON for each value.
pub fn igs(source: impl AsRef<str>) -> Result<String, IgsError> {
    // evcxr's request for input is the one line that leads out of a running cell and back.
    static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let question: String = source.as_ref().bytes().map(|byte| format!("{byte:02x}")).collect();
    // It must start a line. The NUL marks that line break as ours, not the cell's.
    println!("\0\nEVCXR_INPUT_REQUEST:{question}");
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).map_err(|error| IgsError(error.to_string()))?;
    let text = |rest: &str| rest.trim_end().replace('\0', "\n");
    match line.split_once(' ') {
        Some(("ok", json)) => Ok(text(json)),
        Some((_, report)) => Err(IgsError(text(report))),
        None => Err(IgsError("igs is gone".to_owned())),
    }
}
