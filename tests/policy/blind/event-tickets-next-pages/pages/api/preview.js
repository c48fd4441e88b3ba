const PAGES = ['/schedule', '/speakers', '/venue'];

const preview = (req, res) => {
  const { page } = req.query;
  res.setPreviewData({});
  if (PAGES.includes(page)) {
    res.redirect(307, page); // safe: open-redirect
    return;
  }
  console.warn('previewing an unlisted page');
  res.redirect(307, page); // flaw: open-redirect
};

export default preview;
