FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npx tsx scripts/build.ts
# The optional packages are the embedded graph-node, PostgreSQL and anvil, which only `up` runs.
RUN npm ci --ignore-scripts --no-audit --no-fund --omit=dev --omit=optional

FROM node:24-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/schema.graphql /app/subgraph.yaml ./
COPY --from=build /app/dist dist
COPY --from=build /app/build build
COPY --from=build /app/dashboard/dist dashboard/dist
COPY --from=build /app/docs docs
# A new volume for the relay's cache takes its owner from this folder.
RUN install -d -o node -g node /var/cache/cadastre
USER node
EXPOSE 4000
ENTRYPOINT ["node", "/app/dist/stack/cli.js"]
CMD ["serve"]
