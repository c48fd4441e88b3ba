const { render } = require('storefront/render');

sink(render(source())); // clean
