#include "peer.h"

#include "bench.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#define INTERSECT(scene, ray) rtcIntersect1(scene, ray, NULL)
#define OCCLUDE(scene, ray) rtcOccluded1(scene, ray, NULL)
#else
#include <embree3/rtcore.h>
static struct RTCIntersectContext context = {.instID = {RTC_INVALID_GEOMETRY_ID}};
#define INTERSECT(scene, ray) rtcIntersect1(scene, &context, ray)
#define OCCLUDE(scene, ray) rtcOccluded1(scene, &context, ray)
#endif

static RTCDevice device;
static RTCScene scene;

void peer_build(const lk_geometry *geometry) {
    if (!device) device = rtcNewDevice("threads=1");
    scene = rtcNewScene(device);
    rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, geometry->positions.data, 0,
                               geometry->positions.stride, geometry->vertex_count);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, geometry->indices, 0,
                               3 * sizeof(uint32_t), geometry->index_count / 3);
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(scene, mesh);
    rtcReleaseGeometry(mesh);
    rtcCommitScene(scene);
    bench_require(rtcGetDeviceError(device) == RTC_ERROR_NONE, "Embree builds its tree");
}

void peer_free(void) {
    if (scene) rtcReleaseScene(scene);
    scene = NULL;
}

void peer_cast(float *distances, const lk_ray *rays, size_t count, bool any) {
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 from = rays[i].origin, along = rays[i].direction;
        struct RTCRayHit query;
        query.ray =
            (struct RTCRay){from.x, from.y, from.z, 0, along.x, along.y, along.z, 0, INFINITY, UINT32_MAX, 0, 0};
        query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
        if (any) {
            OCCLUDE(scene, &query.ray);
            distances[i] = query.ray.tfar < 0 ? 0.0f : -1.0f;
        } else {
            INTERSECT(scene, &query);
            distances[i] = query.hit.geomID == RTC_INVALID_GEOMETRY_ID ? -1 : query.ray.tfar;
        }
    }
}
