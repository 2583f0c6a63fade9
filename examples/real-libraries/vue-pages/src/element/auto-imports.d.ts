/// <reference types="element-plus/global" />

declare const ElMessage: typeof import('element-plus').ElMessage;
