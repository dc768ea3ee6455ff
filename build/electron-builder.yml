appId: app.whorl.desktop
directories:
  buildResources: build
  output: dist
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: build/icon.png
publish: null

files:
  - build/whorl.js
  - build/icon.png
  - out
  - resources
  - native/build/Release/*.node
  - LICENSE
  - '!**/*.map'
  - '!node_modules/node-addon-api'
  - '!node_modules/h5wasm/{dist/{esm,iife},src,test}'

# Each run is the executable started as Node, so the runAsNode fuse must stay on. There is no archive, so that it loads
# the addon, the WebAssembly kernels and h5wasm from plain files.
asar: false
# The addon is on Node-API, so the one that `npm run build` made loads in Electron as it is.
npmRebuild: false

linux:
  # No AppImage: it unmounts its files when the window closes, and runs outlive the window.
  target: tar.gz
  category: Science
  executableName: whorl
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
