using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>
/// The caller must have one of the endpoint's <see cref="AllowedRoles"/>. An endpoint without any is closed to all, and one that is not
/// <see cref="OpenToCarriers"/> is closed to a carrier's token. A driver's link opens the <see cref="DriversOnly"/> endpoints and no other.
/// </summary>
internal sealed class RoleRequirement : IAuthorizationRequirement
{
    internal sealed class Handler(TokenRepository tokens) : AuthorizationHandler<RoleRequirement, HttpContext>
    {
        protected override async Task HandleRequirementAsync(AuthorizationHandlerContext context, RoleRequirement requirement, HttpContext resource)
        {
            var isAllowed = AllowedRoles.Of(resource)?.Roles switch
            {
                _ when DriversOnly.Applies(resource) => context.User.DriverLink() is not null,
                _ when context.User.DriverLink() is not null => false,
                null => false,
                [] => context.User.Identity?.IsAuthenticated == true || await tokens.AnyIssued(),
                var roles => roles.Intersect(context.User.Roles()).Any(),
            };
            if (isAllowed && (context.User.Carrier() is null || OpenToCarriers.Applies(resource)))
            {
                context.Succeed(requirement);
            }
        }
    }
}
