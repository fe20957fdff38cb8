// Flat triangles on a plane. A vertex's z is its opacity.

#import bevy_sprite::mesh2d_view_bindings::view
#import bevy_render::color_operations::{linear_rgb_to_oklab, linear_to_srgb}
#ifdef TONEMAP_IN_SHADER
#import bevy_core_pipeline::tonemapping::tone_mapping
#endif

struct BoidMaterial {
    tint: vec4<f32>,
    to_world: mat4x4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> material: BoidMaterial;

struct VertexOutput {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) opacity: f32,
}

@vertex
fn vertex(@location(0) point: vec3<f32>) -> VertexOutput {
    let in_world = material.to_world * vec4(point.xy, 0.0, 1.0);
    return VertexOutput(view.clip_from_world * in_world, point.z);
}

@fragment
fn fragment(input: VertexOutput) -> @location(0) vec4<f32> {
    var rgb = material.tint.rgb;
#ifdef TONEMAP_IN_SHADER
    rgb = tone_mapping(material.tint, view.color_grading).rgb;
#endif
#ifdef SRGB_OUTPUT
    rgb = linear_to_srgb(rgb);
#endif
#ifdef OKLAB_OUTPUT
    rgb = linear_rgb_to_oklab(rgb);
#endif
    return vec4(rgb, input.opacity);
}
