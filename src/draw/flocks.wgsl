// Flat triangles in world space. A vertex's z is its opacity.
//
// flocks.rs appends the constant DEPTH, the z at which they are drawn.

#import bevy_sprite::mesh2d_view_bindings::view
#import bevy_render::color_operations::{linear_rgb_to_oklab, linear_to_srgb}
#ifdef TONEMAP_IN_SHADER
#import bevy_core_pipeline::tonemapping::tone_mapping
#endif

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> tint: vec4<f32>;

struct VertexOutput {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) opacity: f32,
}

@vertex
fn vertex(@location(0) point: vec3<f32>) -> VertexOutput {
    return VertexOutput(view.clip_from_world * vec4(point.xy, DEPTH, 1.0), point.z);
}

@fragment
fn fragment(input: VertexOutput) -> @location(0) vec4<f32> {
    var rgb = tint.rgb;
#ifdef TONEMAP_IN_SHADER
    rgb = tone_mapping(tint, view.color_grading).rgb;
#endif
#ifdef SRGB_OUTPUT
    rgb = linear_to_srgb(rgb);
#endif
#ifdef OKLAB_OUTPUT
    rgb = linear_rgb_to_oklab(rgb);
#endif
    return vec4(rgb, input.opacity);
}
