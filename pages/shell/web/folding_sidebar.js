// On a phone the sidebar covers the page, so it folds away when a page is chosen in it.

export function foldSidebarOnPageChange({ target }) {
  const sidebar = target.closest?.("a[href]")?.closest(".stSidebar");
  if (!sidebar || !matchMedia("(max-width: 768px)").matches) return;
  setTimeout(() => sidebar.getBoundingClientRect().right > 0 && sidebar.querySelector("button[kind=headerNoPadding]")?.click());
}
