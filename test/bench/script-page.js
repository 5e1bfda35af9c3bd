// A page that has every command of graphics, and no host.
export * from 'webgpu-wsi/graphics';
