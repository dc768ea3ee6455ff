import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { notifyError } from './shell/notify';
import { useSession } from './stores/session';

// A cookie holds the token from here on, so it need not stay in view or in the history.
if (location.search) history.replaceState(null, '', location.pathname);

const app = createApp(App).use(createPinia());
app.config.errorHandler = (error) => {
  notifyError(error);
  reportError(error);
};
void useSession()
  .restore()
  .catch(notifyError)
  .then(() => app.mount('#app'));
