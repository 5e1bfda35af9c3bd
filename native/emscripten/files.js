// Makes the player's files the root of Emscripten's file system. Only /dev and /proc stay Emscripten's own.
// `files` is the FileSystem of src/files/, and a node's `file` is one of its nodes.

// A program that opens no file has no file system, and does not get one for this. `run` and `pack` refuse WasmFS.
if ('$FS' in LibraryManager.library && !WASMFS) {
  const postset = LibraryManager.library.$FS__postset;
  requireInternal('$FS__postset', typeof postset === 'function');
  LibraryManager.library.$FS__postset = () => `${postset()};VulkanFiles.mount();`;
  LibraryManager.library.$FS__deps.push('$VulkanFiles');
}

mergeInto(LibraryManager.library, {
  $VulkanFiles__deps: [
    '$VulkanProcess',
    '$VulkanRequireInternals',
    '$PATH_FS',
    '$mmapAlloc',
    ...ifInLibrary('emscripten_builtin_memalign'),
  ],
  $VulkanFiles: {
    files: null,
    nodes: null,
    nodeOperations: null,
    streamOperations: null,

    /** Runs before anything is written, as by --preload-file. */
    mount: function () {
      var given = VulkanProcess.get();
      if (!given) return;
      VulkanRequireInternals({
        'FS.hashAddNode': typeof FS.hashAddNode,
        'FS.lookupPath': typeof FS.lookupPath,
        'FS.createPath': typeof FS.createPath,
        'FS.createDataFile': typeof FS.createDataFile,
        'FS.mount': typeof FS.mount,
      });
      var files = (VulkanFiles.files = given['files']);
      VulkanFiles.nodes = new WeakMap();
      VulkanFiles.nodeOperations = VulkanFiles.createNodeOperations(files);
      VulkanFiles.streamOperations = VulkanFiles.createStreamOperations(files);
      given['describe'] = VulkanFiles.describe;
      given['isFile'] = (descriptor) => !!FS.getStream(descriptor) && !!FS.getStream(descriptor).node.file;

      for (var path of ['/tmp', '/home']) FS.hashRemoveNode(FS.lookupPath(path).node);
      VulkanFiles.adopt(FS.root, files['root']);
      for (var name of ['dev', 'proc'])
        VulkanFiles.overlay(FS.lookupNode(FS.root, name), files['root']['children'].get(name));
      // Emscripten's table of names would go stale, as a file has more than one spelling.
      var hashAddNode = FS.hashAddNode;
      FS.hashAddNode = (node) => node.file || hashAddNode(node);
      // It looks up one name after another, and could not tell which of two folders that differ in case has the file.
      var lookupPath = FS.lookupPath;
      var respell = VulkanFiles.guard({
        respell: (path) => files['respell'](path[0] === '/' ? path : `${FS.cwd()}/${path}`),
      }).respell;
      FS.lookupPath = (path, options) =>
        lookupPath(!path || (options && options.parent) ? path : respell(path), options);
      VulkanFiles.takeProvidedFiles(files);
      VulkanFiles.takeInput(given['input']);
    },

    adopt: function (node, file) {
      node.file = file;
      node.node_ops = VulkanFiles.nodeOperations;
      node.stream_ops = VulkanFiles.streamOperations;
      VulkanFiles.nodes.set(file, node);
    },

    /** Shows a named folder within one of Emscripten's own, of the same name. */
    overlay: function (node, folder) {
      if (!folder || folder['type'] !== 'folder') return;
      var operations = VulkanFiles.nodeOperations;
      node.node_ops = Object.assign({}, node.node_ops, { lookup: operations.lookup, readdir: operations.readdir });
      node.file = folder;
      VulkanFiles.nodes.set(folder, node);
    },

    nodeOf: function (file) {
      if (VulkanFiles.nodes.has(file)) return VulkanFiles.nodes.get(file);
      var modes = { 'file': 0o100666, 'folder': 0o40777, 'link': 0o120777 };
      var node = new FS.FSNode(FS.root, '', modes[file['type']], 0);
      VulkanFiles.adopt(node, file);
      // Emscripten reads these for a node's path, and sets them in a rename, which the file knows of already.
      var follow = (get) => ({ get: get, set: () => {} });
      return Object.defineProperties(node, {
        name: follow(() => file['name']),
        parent: follow(() => VulkanFiles.nodeOf(file['parent'])),
      });
    },

    /** Gives each operation's errors the type that Emscripten turns into errno. */
    guard: function (operations) {
      Object.keys(operations).forEach((name) => {
        var operation = operations[name];
        operations[name] = (...args) => {
          try {
            return operation(...args);
          } catch (error) {
            throw error['name'] === 'FileError' ? new FS.ErrnoError(error['errno']) : error;
          }
        };
      });
      return operations;
    },

    createNodeOperations: function (files) {
      var EPERM = 63;
      var EINVAL = 28;
      var remove = (parent, name) => files['remove'](parent.file, name);
      return VulkanFiles.guard({
        getattr: (node) => {
          var size = node.file['size'];
          var time = new Date(node.file['modified']);
          var attributes = { dev: 1, ino: node.id, mode: node.mode, nlink: 1, uid: 0, gid: 0, rdev: 0, size: size };
          var times = { atime: time, mtime: time, ctime: time };
          return Object.assign(attributes, times, { blksize: 4096, blocks: Math.ceil(size / 512) });
        },
        setattr: (node, attributes) => {
          // Emscripten 3 has one time for all purposes.
          var time = attributes.mtime || attributes.timestamp;
          if (attributes.mode !== undefined) VulkanFiles.nodeOf(node.file).mode = attributes.mode;
          else if (attributes.size !== undefined) files['resize'](node.file, attributes.size);
          else if (time) files['touch'](node.file, time);
        },
        lookup: (parent, name) => {
          var node = VulkanFiles.nodeOf(files['find'](parent.file, name, /* followsLink */ false));
          // Emscripten would skip a rename that only changes the spelling, if both names gave one object.
          return node.name === name || !FS.isFile(node.mode) ? node : Object.create(node);
        },
        mknod: (parent, name, mode) => {
          if (!FS.isDir(mode) && !FS.isFile(mode)) throw new FS.ErrnoError(EPERM);
          var node = VulkanFiles.nodeOf(files[FS.isDir(mode) ? 'createFolder' : 'createFile'](parent.file, name));
          node.mode = mode;
          return node;
        },
        symlink: (parent, name, target) => VulkanFiles.nodeOf(files['createLink'](parent.file, name, target)),
        readlink: (node) => {
          if (!FS.isLink(node.mode)) throw new FS.ErrnoError(EINVAL);
          return node.file['target'];
        },
        rename: (node, parent, name) => files['rename'](node.file, parent.file, name),
        unlink: remove,
        rmdir: remove,
        readdir: (node) => ['.', '..'].concat(Array.from(node.file['children'].keys())),
      });
    },

    createStreamOperations: function (files) {
      var EINVAL = 28;
      var ENOMEM = 48;
      var ACCESS_MODES = 3;
      var writes = (stream) => FS.isFile(stream.node.mode) && stream.flags & ACCESS_MODES;
      var open = (stream) => writes(stream) && files['beginWriting'](stream.node.file);
      // A script may pass a plain array.
      var bytesOf = (array, start, length) =>
        array.buffer
          ? new Uint8Array(array.buffer, array.byteOffset + start, length)
          : Uint8Array.from(array.slice(start, start + length));
      return VulkanFiles.guard({
        open: open,
        dup: open,
        close: (stream) => writes(stream) && files['endWriting'](stream.node.file),
        llseek: (stream, offset, whence) => {
          var position = offset + [0, stream.position, stream.node.file['size']][whence];
          if (position < 0) throw new FS.ErrnoError(EINVAL);
          return position;
        },
        read: (stream, array, start, length, position) =>
          files['read'](stream.node.file, bytesOf(array, start, length), position),
        write: (stream, array, start, length, position) =>
          files['write'](stream.node.file, bytesOf(array, start, length), position),
        // Emscripten 3 passes an address first.
        mmap: (stream, ...args) => {
          var length = args[args.length - 4];
          var address = mmapAlloc(length);
          if (!address) throw new FS.ErrnoError(ENOMEM);
          files['read'](stream.node.file, new Uint8Array(wasmMemory.buffer, address, length), args[args.length - 3]);
          return { ptr: address, allocated: true };
        },
        msync: (stream, bytes, position, length) => {
          var file = stream.node.file;
          files['write'](file, bytes.subarray(0, Math.max(0, Math.min(length, file['size'] - position))), position);
          return 0;
        },
      });
    },

    /** What --preload-file and --embed-file bring lies below the saves, as named folders do. So does a point to mount on. */
    takeProvidedFiles: function (files) {
      var resolve = (parent, name) =>
        PATH_FS.resolve([parent && parent.mode ? FS.getPath(parent) : parent, name].filter(Boolean).join('/'));
      var isOwn = (path) => FS.getMounts(FS.root.mount).some((mount) => `${path}/`.startsWith(`${mount.mountpoint}/`));
      var createPath = FS.createPath;
      var createDataFile = FS.createDataFile;
      var mount = FS.mount;
      FS.createPath = (parent, name, ...rest) => {
        var path = resolve(parent, name);
        if (isOwn(path)) return createPath(parent, name, ...rest);
        files['provide'](path);
        return path;
      };
      FS.createDataFile = (parent, name, data, ...rest) => {
        var path = resolve(parent, name);
        if (isOwn(path)) return createDataFile(parent, name, data, ...rest);
        var bytes = typeof data === 'string' ? Array.from(data, (letter) => letter.charCodeAt(0)) : data || [];
        // A view of the program's memory does not outlast its growth.
        var isKept = bytes instanceof Uint8Array && bytes.buffer !== wasmMemory.buffer;
        files['provideBytes'](path, isKept ? bytes : Uint8Array.from(bytes));
      };
      FS.mount = (type, options, path) => {
        var root = mount(type, options, path);
        // Pipes and sockets are mounted nowhere.
        var file = path && FS.lookupPath(path, { follow_mount: false }).node.file;
        if (file) files['forget'](file);
        return root;
      };
      // Emscripten 3 has exported the originals by now.
      for (var name of ['FS_createPath', 'FS_createDataFile']) {
        var exported = Object.getOwnPropertyDescriptor(Module, name);
        if (exported && exported.value) Module[name] = name === 'FS_createPath' ? FS.createPath : FS.createDataFile;
      }
    },

    /** Emscripten would open a dialog for each line. */
    takeInput: function (input) {
      var POLLIN = 1;
      var POLLOUT = 4;
      var operations = VulkanFiles.guard({
        read: (stream, array, start, length) =>
          input['read'](new Uint8Array(array.buffer, array.byteOffset + start, length)),
        poll: () => (input['poll']() ? POLLIN : 0) | POLLOUT,
      });
      var terminal = FS.getDevice(FS.lookupPath('/dev/tty').node.rdev);
      terminal.stream_ops = Object.assign({}, terminal.stream_ops, operations, { input: input });
    },

    /** The `Descriptor` of src/files/reads.ts, if the host can serve its reads. */
    describe: function (descriptor) {
      var O_WRONLY = 1;
      var O_NONBLOCK = 2048;
      var stream = FS.getStream(descriptor);
      if (!stream || stream.flags & O_WRONLY) return undefined;
      var source = stream.stream_ops.input || (FS.isFile(stream.node.mode) && stream.node.file);
      if (!source) return undefined;
      var advance = (count) => (stream.position += count);
      return {
        'source': source,
        'position': stream.position,
        'advance': advance,
        'isBlocking': !(stream.flags & O_NONBLOCK),
      };
    },
  },

  webgpu_wsi_syncFile__deps: ['$FS', '$VulkanFiles'],
  webgpu_wsi_syncFile__proxy: 'sync',
  webgpu_wsi_syncFile: function (descriptor) {
    var stream = FS.getStream(descriptor);
    if (stream && stream.node.file) VulkanFiles.files['sync'](stream.node.file);
  },
});
