//! The sparse flow graph: the d♯ of the paper's abstract values, as edges and not as sets.
//!
//! A *node* is an object, an input, a variable write, or a field write on one site. One flow is a way
//! from a node along `origin`, any number of `feeds`, `enters` and `store`, to another node. The graph
//! is about as large as the program, while the flows can be quadratic.

ascent::ascent_source! {
    #[doc(hidden)]
    graph:

    /// As in `objects.rs`.
    relation stores(Site, Field, Value, Order);
    relation sees(Value, Site, Value);

    /// `origin(node, value)`: the node is a source of the value.
    relation origin(Node, Value);

    /// `feeds(from, to)`: the sources of `from` are sources of `to`.
    relation feeds(Value, Value);

    /// `enters(value, write)`: the sources of the value flow to the write.
    relation enters(Value, Value);

    /// `store(write, node)`: the write is this node.
    relation store(Value, Node);

    // Obj: an object depends on its own site.
    origin(Node::of(*site), site) <-- allocates(site);

    // Var: a variable depends on its last write, or on its input if there was none.
    origin(Node::of(*write), write) <-- assigns(_, write);
    origin(Node::of(*value), value) <-- input(value);

    // If, While: a join depends on what any of its operands depends on.
    feeds(from, to) <-- copies(from, to);

    // Bin: a result depends on both operands.
    feeds(operand, result) <-- combines(operand, result);

    // Fld: a read depends on its base, and on the writes that it sees.
    feeds(base, read) <-- reads(read, base, _, _);
    origin(Node::field(*site, *write), read) <-- sees(read, site, write);

    // Asg: the value flows to the variable.
    enters(value, write) <-- assigns(value, write);
    store(write, Node::of(*write)) <-- assigns(_, write);

    // FldAsg: the value, but not the base, flows to the field of each object that the base may be.
    enters(value, write) <-- writes(write, _, _, value, _);
    store(write, Node::field(*site, *write)) <-- stores(site, _, write, _);
}
