/** The light and dark themes. base.css holds the colours, and the component library takes its own from there. */
import { usePreferredDark } from '@vueuse/core';
import { type ConfigProviderProps, darkTheme, type GlobalThemeOverrides } from 'naive-ui';
import { computed, ref, shallowRef, watch } from 'vue';
import './base.css';

export const themeChoice = ref<'system' | 'light' | 'dark'>('system');
const prefersDark = usePreferredDark();
export const isDark = computed(() =>
  themeChoice.value === 'system' ? prefersDark.value : themeChoice.value === 'dark',
);

function overridesFromStyleSheet(): GlobalThemeOverrides {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  const shades = (role: string, name: string): Record<string, string> => ({
    [`${role}Color`]: colour(name),
    [`${role}ColorSuppl`]: colour(name),
    [`${role}ColorHover`]: colour(name === 'accent' ? 'accent-hover' : name),
    [`${role}ColorPressed`]: colour(name),
  });
  return {
    common: {
      ...shades('primary', 'accent'),
      ...shades('info', 'accent'),
      ...shades('error', 'danger'),
      ...shades('warning', 'warning'),
      ...shades('success', 'good'),
      bodyColor: colour('background'),
      cardColor: colour('panel'),
      tableColor: colour('panel'),
      modalColor: colour('raised'),
      popoverColor: colour('raised'),
      borderColor: colour('border'),
      dividerColor: colour('border'),
      textColor1: colour('text'),
      textColor2: colour('text'),
      textColor3: colour('muted'),
      fontFamily: 'system-ui, sans-serif',
      fontFamilyMono: style.getPropertyValue('--monospace'),
      fontWeightStrong: '600',
      lineHeight: '1.45',
      borderRadius: '4px',
      ...{ fontSize: '13px', fontSizeSmall: '13px', fontSizeMedium: '13px' },
    },
    Dialog: { titleFontSize: '15px' },
    Card: { titleFontSizeSmall: '15px' },
  };
}

/** For NConfigProvider. */
export const libraryTheme = shallowRef<ConfigProviderProps>({});

watch(
  isDark,
  (dark) => {
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    libraryTheme.value = { theme: dark ? darkTheme : null, themeOverrides: overridesFromStyleSheet() };
  },
  { immediate: true, flush: 'sync' },
);
