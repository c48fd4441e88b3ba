//! Declared types, for the values that `presumptions.rs` finds nothing to arrive at.
//!
//! A prototype stands in for the instances that only outside code makes, as an injected service is.

ascent::ascent_source! {
    #[doc(hidden)]
    js_types:

    /// `typed(value, class)`: the value is taken for an instance of the class or interface that `class` holds.
    relation typed(Value, Value);
    /// `heirs(value, object)`: the value is taken for the object, or for any that inherits from it.
    relation heirs(Value, Value);
    /// `implements(prototype, interface)`
    relation implements(Value, Value);

    relation instance_of(Site, Value);
    relation prototype_of(Site, Site);
    /// `stands_in(site, value)`: the value is taken for an object from the site.
    relation stands_in(Site, Value);
    relation implemented(Site, Site);

    instance_of(class, value) <-- typed(value, written), holds(written, class);
    prototype_of(class, prototype) <-- contains(class, field, prototype), if *field == fields::PROTOTYPE;
    implemented(interface, prototype) <-- implements(prototype, written), holds(written, interface);

    stands_in(prototype, value) <-- instance_of(class, value), prototype_of(class, prototype);
    stands_in(site, value) <-- heirs(value, object), holds(object, site), sort(site, sort), if matches!(sort, Sort::Object | Sort::Function);
    stands_in(heir, value) <-- stands_in(site, value), inherits(heir, site);
    stands_in(prototype, value) <-- stands_in(interface, value), implemented(interface, prototype);
    holds(value, site) <-- stands_in(site, value);

    // A library's class is a type too.
    holds(value, instance) <-- instance_of(class, value), result(class, instance);
}
