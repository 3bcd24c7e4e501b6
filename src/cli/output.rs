//! Where a document goes, and in which form.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use color_eyre::Result;
use color_eyre::eyre::eyre;

use super::args::OutputArgs;
use super::console;
use super::host::Host;
use super::usage::UsageError;
use crate::files_read::FilesRead;
use crate::progress::Progress;
use crate::report::file::{self, AtomicFile, WriteError};
use crate::report::text::locale_has_unicode;
use crate::report::{self, AnyDocument, Form, Style};

/// Output is held back until there is this much, so that a failure prints none of it.
const HELD_BACK: usize = 4 << 20;

pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// A destination that has been checked, so that no work is lost to a mistyped path.
pub(super) struct Output {
    pub(super) form: Form,
    path: Option<PathBuf>,
    /// Stops the writing of a file when it is cancelled.
    progress: Option<Progress>,
}

impl Output {
    /// Text on standard output.
    pub(super) const TEXT: Self = Self { form: Form::Table, path: None, progress: None };

    /// The destination that `arguments` name, for a document that has these `forms`.
    pub(super) fn new(host: &dyn Host, arguments: &OutputArgs, forms: &[Form]) -> Result<Self> {
        let form = form_asked(arguments, forms)?;
        let Some(path) = path_asked(arguments) else { return Ok(Self { form, ..Self::TEXT }) };
        host.before_writing();
        file::check_writable(path).map_err(|cause| WriteError { path: path.into(), cause })?;
        Ok(Self { form, path: Some(path.into()), progress: Some(host.progress().clone()) })
    }

    /// Refuses to replace the file at `input`, which the same command reads as its `role`.
    pub(super) fn spare(&self, role: &'static str, input: &Path) -> Result<(), WriteError> {
        let mut files = FilesRead::default();
        if input == Path::new("-") {
            files.add_stdin(role);
        } else {
            files.add(role, input);
        }
        self.spare_all(&files)
    }

    /// Refuses to replace any of `inputs`.
    pub(super) fn spare_all(&self, inputs: &FilesRead) -> Result<(), WriteError> {
        self.path.as_deref().map_or(Ok(()), |path| file::spare_inputs(path, inputs))
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.path.is_none() && console::is_capable(&io::stdout())
    }

    pub(super) fn style(&self) -> Style {
        if !self.is_terminal() {
            return Style::default();
        }
        Style {
            colour: console::takes_colour(&io::stdout()),
            unicode: locale_has_unicode(|name| std::env::var(name).ok()),
            columns: Some(
                terminal_size::terminal_size_of(io::stdout()).map_or(80, |size| size.0.0.into()),
            ),
            ..Style::default()
        }
    }

    /// Runs `write` on the destination. A reader that goes away is no failure.
    pub(super) fn write<E: Into<report::Error>>(
        &self,
        write: impl FnOnce(&mut Sink) -> Result<(), E>,
    ) -> Result<()> {
        let write = |sink: &mut Sink| write(sink).map_err(E::into);
        let written = match &self.path {
            Some(path) => write_file(path, self.progress.as_ref(), write),
            None => buffered(io::stdout().lock(), !Path::new("/dev/stdout").is_file(), None, write),
        };
        console::hide_progress();
        match (written, &self.path) {
            (Ok(()), _) => Ok(()),
            (Err(report::Error::Compute(error)), _) => Err(error.into()),
            (Err(report::Error::Write(cause)), _) if cause.kind() == ErrorKind::BrokenPipe => {
                Ok(())
            }
            (Err(report::Error::Write(cause)), Some(path)) => {
                Err(WriteError { path: path.clone(), cause }.into())
            }
            (Err(report::Error::Write(cause)), None) => {
                Err(eyre!("cannot write to standard output: {cause}"))
            }
        }
    }
}

/// Writes a document that a host has kept, as `-o` would have. `inputs` are never replaced.
pub(crate) fn save(
    document: &dyn AnyDocument,
    form: Form,
    path: &Path,
    inputs: &FilesRead,
    progress: &Progress,
) -> Result<()> {
    let output = Output { form, path: Some(path.into()), progress: Some(progress.clone()) };
    output.spare_all(inputs)?;
    output.write(|out| document.write_as(form, Style::default(), out))
}

/// The file to write, unless it is standard output.
fn path_asked(arguments: &OutputArgs) -> Option<&Path> {
    arguments.output.as_deref().filter(|&path| path != Path::new("-"))
}

/// Which of its `forms` a document is to take.
pub(super) fn form_asked(arguments: &OutputArgs, forms: &[Form]) -> Result<Form, UsageError> {
    let flag = arguments.json.then_some(Form::Json).or(arguments.csv.then_some(Form::Csv));
    path_asked(arguments).map_or(Ok(flag.unwrap_or(Form::Table)), |path| form_of(path, flag, forms))
}

fn form_of(path: &Path, flag: Option<Form>, forms: &[Form]) -> Result<Form, UsageError> {
    let Some(extension) = path.extension() else {
        return Ok(flag.unwrap_or(Form::Table));
    };
    let mut all = Form::MATRIX.iter().chain(Form::GRAPH).copied();
    let named = all.find(|it| extension.eq_ignore_ascii_case(it.extension()));
    let path = path.display();
    match (named, flag) {
        (None | Some(Form::Table), Some(flag)) => Ok(flag),
        (Some(named), Some(flag)) if named != flag => Err(UsageError(format!(
            "--{} contradicts the extension of {path}; drop one of them",
            flag.extension()
        ))),
        (Some(named), _) if forms.contains(&named) => Ok(named),
        _ => {
            let known: Vec<_> = forms.iter().map(|form| format!(".{}", form.extension())).collect();
            Err(UsageError(format!(
                "cannot tell what to write to {path}; this command writes {}",
                known.join(", ")
            )))
        }
    }
}

fn write_file(
    path: &Path,
    progress: Option<&Progress>,
    write: impl FnOnce(&mut Sink) -> Result<(), report::Error>,
) -> Result<(), report::Error> {
    let mut file = AtomicFile::create(path)?;
    buffered(&mut file, path.exists() && !path.is_file(), progress, write)?;
    file.commit()?;
    Ok(())
}

fn buffered(
    out: impl Write,
    is_stream: bool,
    progress: Option<&Progress>,
    write: impl FnOnce(&mut Sink) -> Result<(), report::Error>,
) -> Result<(), report::Error> {
    let mut out = Destination { out, is_stream, progress };
    let mut sink: Sink = BufWriter::with_capacity(HELD_BACK, &mut out);
    let written = write(&mut sink).and_then(|()| Ok(sink.flush()?));
    // Dropping the sink would write out what a failure has left in it.
    let _ = sink.into_parts();
    written
}

/// Erases the progress bar before it writes to a stream, which may end on the same screen.
struct Destination<'a, W> {
    out: W,
    is_stream: bool,
    progress: Option<&'a Progress>,
}

impl<W: Write> Write for Destination<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(progress) = self.progress {
            progress.check().map_err(io::Error::other)?;
        }
        if self.is_stream {
            console::hide_progress();
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
