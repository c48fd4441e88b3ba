//! Code that the program does not have: outside code that calls a function it was given, and the call of a group.

use crate::facts::{Kind, Place};
use crate::js::builder::{Argument, Builder};
use crate::js::code::{CallSite, Function, Operand, Pace, Slot};
use crate::js::fields::{self, POSITIONS, UNNAMED};
use crate::js::library::{Library, Move, PathId};

/// A callback gets at least this many arguments. Where no pattern names them, they are unknown values.
const ARGUMENTS: u16 = 4;

/// Its first call is that of the callback. `named` has the arguments, and what the callback throws if that has a type.
pub(super) fn caller(library: &Library, path: PathId) -> Function {
    let member = |field| library.step(path, Move::Field(field)).some();
    let mut builder = Builder::new(Place::default());
    builder.function.is_model = true;
    builder.pace = Pace::Anytime;
    let error = builder.operation(Operand::UNKNOWN);
    builder.handler = error;
    builder.function.named.extend(member(fields::THROWS).map(|thrown| (error, thrown)));

    let mut arguments = Vec::new();
    for (slot, next) in library.positions(path, ARGUMENTS) {
        let value = next.some().map_or(Operand::UNKNOWN, |next| with_path(&mut builder, next));
        arguments.push(if matches!(slot, Slot::At(_)) {
            Argument::Plain(value)
        } else {
            Argument::Every(value)
        });
    }
    let this = member(fields::THIS).map_or(Operand::NOTHING, |this| with_path(&mut builder, this));
    let call = builder.call(UNNAMED, CallSite::default(), [Operand::NOTHING, this], &arguments);
    let rejected = builder.read(call, fields::REJECTED);
    builder.copy(rejected, error);

    // A function such as Express's `next` keeps the error that it is given.
    for (value, _) in builder.function.named.clone().into_iter().filter(|_| member(fields::THROWS).is_some())
    {
        let caught = builder.read(value, fields::CAUGHT);
        builder.copy(caught, error);
    }
    if let Some(catcher) = member(fields::CATCHER) {
        let catcher = with_path(&mut builder, catcher);
        builder.call(UNNAMED, CallSite::default(), [catcher, Operand::NOTHING], &[Argument::Plain(error)]);
    }
    if let Some(next) = library.step(path, Move::Result).some() {
        let result = builder.awaited(call);
        builder.function.given.push((result, next));
    }
    builder.finish()
}

/// Arguments with the same path are the same value.
fn with_path(builder: &mut Builder, path: PathId) -> Operand {
    if let Some(&(known, _)) = builder.function.named.iter().find(|&&(_, own)| own == path) {
        return known;
    }
    let value = builder.value(Kind::Parameter, UNNAMED);
    builder.function.named.push((value, path));
    value
}

/// The function that stands for a group of functions. Its one call passes all that it gets on to each of them.
pub(super) fn dispatcher() -> Function {
    let mut builder = Builder::new(Place::default());
    (builder.function.is_model, builder.function.builds_this) = (true, true);
    let this = builder.parameter(Slot::This);
    let mut arguments: Vec<_> =
        (0..POSITIONS).map(|position| Argument::Plain(builder.parameter(Slot::At(position)))).collect();
    arguments.push(Argument::Every(builder.parameter(Slot::From(POSITIONS))));
    let call = builder.call(UNNAMED, CallSite::default(), [Operand::NOTHING, this], &arguments);
    builder.copy(call, Operand::RESULT);
    builder.finish()
}
