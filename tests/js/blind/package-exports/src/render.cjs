exports.render = (text) => `<p>${text.length} characters</p>`;
