require("express")().get("/", (req, res) => {
  res.download("/srv/report.pdf", `report-${req.query.year}.pdf`); // safe: path-traversal
  res.download("report.pdf", "report.pdf", { root: `/srv/${req.query.year}` }); // flaw: path-traversal
  res.redirect(req.get("X-Base-Path") + "/home"); // safe: open-redirect
  res.redirect(req.get("Referer")); // flaw: open-redirect
});
require("fastify")().get("/", (request, reply) => {
  reply.download("report.pdf", `report-${request.query.year}.pdf`); // safe: path-traversal
  reply.download("report.pdf", "report.pdf", { root: `/srv/${request.query.year}` }); // flaw: path-traversal
});
