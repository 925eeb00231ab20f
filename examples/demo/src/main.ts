// Imported one after the other, so that making the store and starting React are tasks of their own.
void import('./model/load.js').then(async ({ load }) => {
  void load();
  const { mount } = await import('./view/mount.js');
  mount();
});
