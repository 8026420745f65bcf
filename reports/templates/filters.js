const form = document.getElementById("filters");
const findings = [...document.querySelectorAll(".finding")];
const curves = [...document.querySelectorAll(".auction")];
const selects = [...form.querySelectorAll("select")];
const auctionFields = ["trading_day", "period", "service", "direction"];

function applyFilters() {
  const words = form.words.value.toLowerCase().split(/\s+/).filter(Boolean);
  const auctions = new Set();
  let shown = 0;
  for (const finding of findings) {
    const text = words.length ? finding.textContent.toLowerCase() : "";
    finding.hidden = !(
      selects.every((select) => !select.value || finding.dataset[select.name] === select.value) &&
      words.every((word) => text.includes(word))
    );
    if (!finding.hidden) {
      shown += 1;
      auctions.add(auctionFields.map((name) => finding.dataset[name]).join(" "));
    }
  }
  for (const curve of curves) curve.hidden = !auctions.has(curve.dataset.auction);
  document.getElementById("count").textContent = `${shown} of ${findings.length} shown`;
}

function showOnly(auction) {
  for (const field of [...selects, form.words]) field.value = "";
  auction.forEach((value, index) => (form.elements[auctionFields[index]].value = value));
  applyFilters();
}

form.addEventListener("input", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => showOnly([]));
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  if (link.dataset.auction) showOnly(link.dataset.auction.split(" "));
  else if (document.getElementById(link.hash.slice(1))?.hidden) showOnly([]);
});
form.hidden = false;
applyFilters();
